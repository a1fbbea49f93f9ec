# Source this file: it points JAVA_HOME and PATH at a JDK 25 or later, or ends the script with a message.

is_jdk25() {
    [ -x "$1/bin/javac" ] && [ -r "$1/release" ] || return 1
    jdk_major=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release")
    [ "${jdk_major:-0}" -ge 25 ]
}

# The JVM is asked for its home because the java on PATH may be a link or a version manager's shim.
jdk_on_path() {
    java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java\.home = //p'
}

find_jdk25() {
    if is_jdk25 "${JAVA_HOME:-}"; then
        echo "$JAVA_HOME"
        return
    fi
    for jdk in "$(jdk_on_path)" \
        /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
        /Library/Java/JavaVirtualMachines/*/Contents/Home \
        "${HOME:-}"/Library/Java/JavaVirtualMachines/*/Contents/Home \
        /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
        /usr/local/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
        "${SDKMAN_DIR:-${HOME:-}/.sdkman}"/candidates/java/* "${HOME:-}"/.jdks/*; do
        if is_jdk25 "$jdk"; then
            echo "$jdk"
            return
        fi
    done
    return 1
}

if ! JAVA_HOME=$(find_jdk25); then
    echo "Weft needs JDK 25 or later and found none: install one, or set JAVA_HOME to it." >&2
    exit 1
fi
PATH=$JAVA_HOME/bin:$PATH
export JAVA_HOME PATH

# Maven's own libraries use sun.misc.Unsafe, which would put four lines of warnings before every build.
export MAVEN_OPTS="--sun-misc-unsafe-memory-access=allow ${MAVEN_OPTS:-}"

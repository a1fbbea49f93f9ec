package dev.weft.viewmodel;

import dev.weft.streams.Publishers;
import dev.weft.streams.Subject;
import dev.weft.streams.internal.CallbackErrors;
import dev.weft.streams.internal.SerialLoop;

/** A model's events. A will-change may have to queue behind another property's; its did-change never overtakes it. */
final class ChangeEvents {
    final Subject<PropertyChange> willChange = Publishers.publishSubject();
    final Subject<PropertyChange> didChange = Publishers.publishSubject();

    private final SerialLoop pending = new SerialLoop();

    void fireWillChange(PropertyChange change) {
        pending.execute(() -> willChange.setValue(change));
    }

    void fireDidChange(PropertyChange change) {
        if (!pending.tryEnter()) {
            pending.execute(() -> didChange.setValue(change));
            return;
        }
        // Outside the loop, so that a set from a did-change observer fires its will-change at once.
        CallbackErrors.runBoth(pending::leave, () -> didChange.setValue(change));
    }
}

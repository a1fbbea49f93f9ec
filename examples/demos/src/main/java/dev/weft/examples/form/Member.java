package dev.weft.examples.form;

/**
 * A member of a team.
 *
 * @param email what tells one member from another
 * @param hours hours of work in a week
 */
public record Member(String name, String email, String team, int hours, boolean remote) {}

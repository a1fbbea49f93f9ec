package dev.weft.notes.boot3;

import dev.weft.notes.ServerContract;

class ServerTest extends ServerContract {}

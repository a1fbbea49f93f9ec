package dev.weft.notes.boot4;

import dev.weft.notes.ServerContract;

class ServerTest extends ServerContract {}

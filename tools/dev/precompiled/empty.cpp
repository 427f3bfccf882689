// Compiling this makes a precompiled header.

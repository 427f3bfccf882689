"""Holds a program to the released interface, from outside: it runs the commands and sends real HTTP."""

#!/usr/bin/env lua
print(#t)

#!/usr/bin/env run [it]
fn main() {}

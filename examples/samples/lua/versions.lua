::again:: x = 0x.8p1 // 2 ~ "\u{48}\z
    \x69"
goto again

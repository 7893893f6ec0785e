f(0xFF, 0o17, 0b101, 12n, '\ud800', `\unicode`);

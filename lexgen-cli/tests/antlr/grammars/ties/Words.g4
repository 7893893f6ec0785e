lexer grammar Words;

WORD: [\p{L}]+;
AB: 'ab';
SPACE: '_';

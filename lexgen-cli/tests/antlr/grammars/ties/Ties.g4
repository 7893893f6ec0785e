grammar Ties;
options { caseInsensitive = true; }
import Words;

start: 'if' WORD | '+' | '++';

PLUS: '+';
SPACE: ' ' -> channel(HIDDEN);
OTHER: [\\0-9] -> type(PLUS);

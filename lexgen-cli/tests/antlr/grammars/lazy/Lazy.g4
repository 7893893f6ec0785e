lexer grammar Lazy;

APART: 'a' | 'ab' .*? 'c';
TAG: '<' .*? '>';
TEXT: '"' ('\\"' | .)*? '"' | '""' 'z' | '"' ('"' | '"z' .*? '"');
DASHES: '--';
COMMENT: '--' ~[\n]* ('\n' | EOF);
SPACE: ' ' -> skip;
OTHER: .;

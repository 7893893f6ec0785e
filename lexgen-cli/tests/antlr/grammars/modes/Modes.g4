lexer grammar Modes;

DECLARATION: '<?x ' -> pushMode(INSIDE);
START: '<?' [a-z]+ -> more, pushMode(INSTRUCTION);
COMMENT: '(*' (COMMENT | .)*? '*)' -> channel(HIDDEN);
BLOCK: '{' (~[{}] | BLOCK)* '}';
NUMBER: [0-9]+ ('e' NUMBER)*;

mode INSIDE;
CLOSE: '?>' -> popMode;

mode INSTRUCTION;
WHOLE: '?>' -> popMode;
PIECE: . -> more;

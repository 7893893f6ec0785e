grammar Sum;
sum: INT ('+' INT)*;
INT: DIGIT+;
COMMENT: '/*' .*? '*/' -> skip;
BLANK: [ \n]+ -> skip;
fragment DIGIT: [0-9];

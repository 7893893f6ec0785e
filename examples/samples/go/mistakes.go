r := '\q'
/* never closed

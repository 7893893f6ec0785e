x = /never closed
/* nor this

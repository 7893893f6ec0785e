char *s = "a\
b"; \
int n;

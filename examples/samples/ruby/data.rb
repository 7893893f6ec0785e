puts "a\
b
c"
__END__

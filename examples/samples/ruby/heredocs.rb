show(<<A, <<"B", <<'C')
a #{1}
A
b
B
#{c}
C
show(<<~D, <<-"E", <<~'F')
  d
  D
  e
  E
  f
  F
__END__
data

=begin
A long comment.
=end
def +(other) # a line
  @size /= 2 if self.empty? && ?a
  puts /a#{$1}/i, %w[a [b]], 'c', :d, :'e', :"f", "g\n", `ls`, key: [1.5]
  each { |x| x ? /y/ : %(z) }
end

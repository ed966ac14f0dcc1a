.TL
Finding Things
.PP
What can be computed was settled early.
.[
turing computable
.]
Finding what has been written about it took an inverted index,
.[
lesk inverted
.]
a hash table
.[
knuth sorting searching
.]
and a fast way to check each false drop.
.[
aho corasick
.]

.LP
Information became a quantity.
.[
shannon 1948
.]
.[
shannon weaver
.]
.[
hamming
.]
Programs acquired structure.
.[
dahl dijkstra hoare
.]
.[
$LIST$
.]

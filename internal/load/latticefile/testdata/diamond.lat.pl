% Four degrees named like built-ins, and no connectives at all.
member(fail). member(left). member(right). member(true).
bot(fail).
top(true).
arc(fail, left). arc(fail, right). arc(left, true). arc(right, true).
leq(X, X).
leq(X, Y) :- arc(X, Z), leq(Z, Y).

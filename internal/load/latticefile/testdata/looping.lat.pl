% Transitivity as a left-recursive rule: leq/2 loops where it should fail.
member(no). member(maybe). member(yes).
bot(no).
top(yes).
leq(X, X). leq(no, maybe). leq(maybe, yes).
leq(X, Z) :- leq(X, Y), leq(Y, Z).

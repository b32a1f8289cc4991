% Sets of sources, as lists.
member(S) :- is_list(S), top(All), subset(S, All).
bot([]).
top([ana, bob, eva]).
leq(S, T) :- forall(member(X, S), member(X, T)).
and_both(S, T, U) :- ( setof(X, (member(X, S), member(X, T)), U) *-> true ; U = [] ).

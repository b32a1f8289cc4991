% Answers that are not ground until a later goal makes them so.
tree(l) --> [].
tree(n(L, X, R)) --> ['('], tree(L), [X], tree(R), [')'].

ended(Tree, End, List) :- tree(Tree, List, Rest), Rest = End.
measured(Tree, N-First) :- tree(Tree, List, Rest), tree(Tree, Rest, [z]), length(List, N), List = [First|_].

record(N, Record) :- blank(N, Record), fill(Record).

blank(N, pos(N, _)) :- N > 0, !.
blank(N, neg(_, M)) :- N < 0, !, M is -N.
blank(_, zero).

fill(pos(_, p)).
fill(neg(n, _)).
fill(zero).

rearranged(List, Out) :- reverse(List, Out).
rearranged(List, Out) :- permutation(List, Out).

grouped(Pairs, Key, Values) :- setof(V, member(Key-V, Pairs), Values).
grouped(Pairs, max, Max) :- aggregate_all(max(V, K), member(K-V, Pairs), Max).

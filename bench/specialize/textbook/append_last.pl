% The last item of a list that has just been extended.
% entry: extend_last(L, X, Last)
% goal: extend_last([a,b,c,d,e,f,g,h,i,j,k,l], z, Last)
extend_last(L, X, Last) :- cat(L, [X], Longer), final(Last, Longer).

final(X, [X]).
final(X, [_|T]) :- final(X, T).

cat([], L, L).
cat([H|T], L, [H|R]) :- cat(T, L, R).

% Pairs of equal neighbours are halved, twice over.
% entry: squeeze_twice(L, R)
% goal: squeeze_twice([a,a,b,b,b,b,a,c,c,d,a,a,a,a,e], R)
squeeze_twice(L, R) :- squeeze(L, M), squeeze(M, R).

squeeze([], []).
squeeze([X], [X]).
squeeze([X,X|T], [X|R]) :- squeeze(T, R).
squeeze([X,Y|T], [X|R]) :- X \== Y, squeeze([Y|T], R).

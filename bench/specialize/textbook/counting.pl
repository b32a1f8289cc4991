% An interpreter over lists of goals that counts its steps.
% entry: solve([pick(X, L, Rest), twice(Rest, R)], 0, N)
% goal: solve([pick(X, [a,b,c,d,e,f], Rest), twice(Rest, R)], 0, N)
solve([], N, N).
solve([Goal|Goals], N0, N) :- rule(Goal, Body), solve(Body, s(N0), N1), solve(Goals, N1, N).

rule(cat([], L, L), []).
rule(cat([H|T], L, [H|R]), [cat(T, L, R)]).
rule(pick(X, L, Rest), [cat(Front, [X|Back], L), cat(Front, Back, Rest)]).
rule(twice(L, R), [cat(L, L, R)]).
rule(elem(X, [X|_]), []).
rule(elem(X, [_|T]), [elem(X, T)]).
rule(both(X, A, B), [elem(X, A), elem(X, B)]).

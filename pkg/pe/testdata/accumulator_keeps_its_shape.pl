% The first accumulator is always a list of in/1. The second may hold anything.
% entry: gather(L, R)
% goal: gather([a, b, c], R)
% goal: gather([a, b, c, out(a), a], R)
gather(L, R) :- loop(L, [], [], R).
loop([], A, _, A).
loop([X|Xs], A, B, R) :-
    proper(A), \+ elem(out(X), A), \+ elem(out(X), B), loop(Xs, [in(X)|A], [X|B], R).
proper([]).
proper([_|T]) :- proper(T).
elem(X, [X|_]).
elem(X, [_|T]) :- elem(X, T).

% ---- residual
% Specialized for: gather(L, R)

% The entry gather(L, R).
gather([], []).
gather([X], [in(X)]).
gather([X, X1|Xs], R) :- X \= out(X1), loop(Xs, [in(X1), in(X)], [X1, X], R).

% loop(L, A, B, R) stands for any call of the original loop/4.
loop([], A, _, A).
loop([X|Xs], A, B, R) :- \+ elem_out(X, B), loop(Xs, [in(X)|A], [X|B], R).

% elem_out(X, A) stands for elem(out(X), A).
elem_out(X, [out(X)|_]).
elem_out(X, [_|T]) :- elem_out(X, T).

% Fibonacci numbers, naively: if-then-else and arithmetic.
fib(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H
    ).

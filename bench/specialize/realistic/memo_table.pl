% An evaluator of recurrences that threads a table of the values it has computed.
% entry: tribonacci(N, Value)
% goal: tribonacci(18, Value)
tribonacci(N, Value) :- value(call(trib, const(N)), 0, Value, [], _).

recurrence(trib, [case(below(2), const(0)),
                  case(equal(2), const(1)),
                  case(otherwise, sum([call(trib, back(1)), call(trib, back(2)), call(trib, back(3))]))]).
recurrence(catalan, [case(below(1), const(1)),
                     case(otherwise, quotient(product([call(catalan, back(1)), linear(4, -2)]), linear(1, 1)))]).

value(const(C), _, C, T, T).
value(back(K), N, V, T, T) :- V is N - K.
value(linear(A, B), N, V, T, T) :- V is A * N + B.
value(sum(Es), N, V, T0, T) :- values(Es, N, Vs, T0, T), sum_list(Vs, V).
value(product(Es), N, V, T0, T) :- values(Es, N, Vs, T0, T), foldl(times, Vs, 1, V).
value(quotient(A, B), N, V, T0, T) :- values([A, B], N, [X, Y], T0, T), V is X // Y.
value(call(F, E), N, V, T0, T) :- value(E, N, M, T0, T1), remembered(F, M, V, T1, T).

values([], _, [], T, T).
values([E|Es], N, [V|Vs], T0, T) :- value(E, N, V, T0, T1), values(Es, N, Vs, T1, T).

times(X, Y, Z) :- Z is X * Y.

remembered(F, N, V, T, T) :- recall(T, F, N, W), !, V = W.
remembered(F, N, V, T0, [entry(F, N, V)|T]) :-
    recurrence(F, Cases),
    choose(Cases, N, V, T0, T).

recall([entry(G, M, W)|T], F, N, V) :- ( G == F, M == N -> V = W ; recall(T, F, N, V) ).

choose([case(Guard, E)|_], N, V, T0, T) :- applies(Guard, N), !, value(E, N, V, T0, T).
choose([_|Cases], N, V, T0, T) :- choose(Cases, N, V, T0, T).

applies(below(K), N) :- N < K.
applies(equal(K), N) :- N =:= K.
applies(otherwise, _).

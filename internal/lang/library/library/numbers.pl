numlist(Low, High, Ns) :- integer_(Low), integer_(High), Low =< High, numlist_(Low, High, Ns).

integer_(N) :- integer(N), !.
integer_(N) :- ( var(N) -> Fault = instantiation_error ; Fault = type_error(integer, N) ), throw(error(Fault, _)).

numlist_(High, High, Ns) :- !, Ns = [High].
numlist_(Low, High, [Low|Ns]) :- Next is Low + 1, numlist_(Next, High, Ns).

divmod(X, Y, Quotient, Remainder) :- integer_(X), integer_(Y), Quotient is X div Y, Remainder is X mod Y.

sum_list(Ns, Sum) :- sum_list_(Ns, 0, Sum).

sumlist(Ns, Sum) :- sum_list_(Ns, 0, Sum).

sum_list_([], Sum, Sum).
sum_list_([N|Ns], Sofar, Sum) :- Next is Sofar + N, sum_list_(Ns, Next, Sum).

max_list([N|Ns], Max) :- max_list_(Ns, N, Max).

max_list_([], Max, Max).
max_list_([N|Ns], Sofar, Max) :- Next is max(Sofar, N), max_list_(Ns, Next, Max).

min_list([N|Ns], Min) :- min_list_(Ns, N, Min).

min_list_([], Min, Min).
min_list_([N|Ns], Sofar, Min) :- Next is min(Sofar, N), min_list_(Ns, Next, Min).

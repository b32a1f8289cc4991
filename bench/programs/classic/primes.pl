% The sieve of Eratosthenes, on lists.
range(Low, High, [Low|Ns]) :- Low =< High, !, Next is Low + 1, range(Next, High, Ns).
range(_, _, []).

sift([], []).
sift([P|Ns], [P|Ps]) :- remove(P, Ns, Rest), sift(Rest, Ps).

remove(_, [], []).
remove(P, [N|Ns], Rest) :- 0 is N mod P, !, remove(P, Ns, Rest).
remove(P, [N|Ns], [N|Rest]) :- remove(P, Ns, Rest).

top :- range(2, 500, Ns), sift(Ns, Ps), length(Ps, 95).

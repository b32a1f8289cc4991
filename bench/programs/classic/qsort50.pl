% Quicksort of fifty numbers, with a difference list.
split([X|Xs], P, [X|Ls], Gs) :- X =< P, !, split(Xs, P, Ls, Gs).
split([X|Xs], P, Ls, [X|Gs]) :- split(Xs, P, Ls, Gs).
split([], _, [], []).

qsort([P|Xs], Sorted, End) :- split(Xs, P, Ls, Gs), qsort(Gs, Upper, End), qsort(Ls, Sorted, [P|Upper]).
qsort([], End, End).

top :- qsort([45,69,75,53,75,30,44,88,4,36,78,86,90,21,90,42,70,74,73,14,92,84,28,82,74,
              35,37,16,9,62,82,62,12,45,9,53,20,3,38,55,99,54,16,6,78,79,98,6,49,0], [0|_], []).

% The towers of Hanoi, with the moves in a difference list.
moves(0, _, _, _, Moves, Moves) :- !.
moves(N, From, To, Via, Moves, End) :-
    M is N - 1, moves(M, From, Via, To, Moves, [From-To|Rest]), moves(M, Via, To, From, Rest, End).

count([], N, N).
count([_|Moves], I, N) :- J is I + 1, count(Moves, J, N).

top :- moves(12, a, b, c, Moves, []), count(Moves, 0, 4095).

% A knight's tour of a five by five board, whose squares are the arguments of a term.
jump(1, 2). jump(2, 1). jump(2, -1). jump(1, -2). jump(-1, -2). jump(-2, -1). jump(-2, 1). jump(-1, 2).

tour(26, _, _, _) :- !.
tour(N, X0, Y0, Board) :-
    jump(DX, DY), X is X0 + DX, X >= 0, X < 5, Y is Y0 + DY, Y >= 0, Y < 5,
    I is 5 * X + Y + 1, arg(I, Board, Square), var(Square), Square = N, Next is N + 1, tour(Next, X, Y, Board).

top :- functor(Board, board, 25), arg(1, Board, 1), tour(2, 0, 0, Board).

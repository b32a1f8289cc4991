% Transposition of a matrix whose width is known.
% entry: transpose([[A,B,C,D,E,F], Second, Third], Columns)
% goal: transpose([[1,2,3,4,5,6], [2,3,4,5,6,7], [3,4,5,6,7,8]], Columns)
transpose(Rows, []) :- spent(Rows).
transpose(Rows, [Column|Columns]) :- heads(Rows, Column, Rest), transpose(Rest, Columns).

heads([], [], []).
heads([[X|Xs]|Rows], [X|Column], [Xs|Rest]) :- heads(Rows, Column, Rest).

spent([]).
spent([[]|Rows]) :- spent(Rows).

fz_member(i(Low0, High0), i(Low, High)) :-
    fz_unit(Low0, Low),
    fz_unit(High0, High),
    fz_at_most(Low, High).

fz_number(Number, X) :-
    fz_unit(Number, X).

fz_degree_shape(i(_, _)).

fz_leq(i(Low1, High1), i(Low2, High2)) :-
    fz_at_most(Low1, Low2),
    fz_at_most(High1, High2).

fz_source(i(Low0, High0), i(Low, High)) :-
    fz_rounded(Low0, Low),
    fz_rounded(High0, High).

fz_ordered(Name, Low, High) :-
    (   fz_at_most(Low, High)
    ->  true
    ;   fz_undefined(Name)
    ).

fz_split([], [], []).
fz_split([i(Low, High)|Intervals], [Low|Lows], [High|Highs]) :-
    fz_split(Intervals, Lows, Highs).

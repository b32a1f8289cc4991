% A number from 0 to 1, but for rounding.
fz_unit(Number, X) :-
    number(Number),
    Number >= -1.0e-12,
    Number =< 1 + 1.0e-12,
    X is abs(min(1.0, max(0.0, float(Number)))).

% Numbers within a relative 1e-12 count as equal.
fz_at_most(X, Y) :-
    X - Y =< 1.0e-12 * min(X, Y).

% A degree that becomes data loses the noise of binary arithmetic.
fz_rounded(X, Rounded) :-
    system:format(codes(Digits), '~14e', [X]),
    number_codes(Rounded, Digits).

fz_lukasiewicz(X, Y, Z) :-
    (   max(X, Y) =:= 1
    ->  Z is min(X, Y)
    ;   X + Y - 1 > 1.0e-12
    ->  Z is X + Y - 1
    ;   Z = 0.0
    ).

fz_probabilistic_sum(X, Y, Z) :-
    (   max(X, Y) =:= 1
    ->  Z = 1.0
    ;   Z is min(1.0, X + Y - X * Y)
    ).

fz_mean(Xs, Mean) :-
    fz_sum(Xs, 0.0, Sum),
    length(Xs, Count),
    Mean is Sum / Count.

fz_sum([], Sum, Sum).
fz_sum([X|Xs], Sum0, Sum) :-
    Sum1 is Sum0 + X,
    fz_sum(Xs, Sum1, Sum).

% The value of a declared connective, which must be a degree.
fz_value(Name, Expression, D) :-
    (   catch(Value is Expression, error(_, _), fail), fz_number(Value, D0)
    ->  D = D0
    ;   fz_undefined(Name)
    ).

fz_undefined(Name) :-
    throw(error(evaluation_error(undefined), Name)).

% The first solution of a connective of a lattice file, which must be a degree.
fz_first(Name, Goal, Result, D) :-
    Goal =.. Parts,
    fz_all_spelt(Parts, Spelt),
    Call =.. Spelt,
    (   catch(once(fz_lattice(Call)), error(_, _), fail), fz_member(Result, D0)
    ->  D = D0
    ;   fz_undefined(Name)
    ).

fz_all_spelt([], []).
fz_all_spelt([X|Xs], [Y|Ys]) :-
    fz_spelt(X, Y),
    fz_all_spelt(Xs, Ys).

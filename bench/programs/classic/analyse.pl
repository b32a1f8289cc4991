% A groundness analysis of a small program, to a fixpoint over ordered sets.
% A clause is c(Head, Body), whose variables are v(N).
source([
    c(main(v(1), v(2)), [qsort(v(1), v(3)), rev(v(3), v(4)), size(v(4), v(2))]),
    c(qsort(nil, nil), []),
    c(qsort(cons(v(1), v(2)), v(3)), [split(v(2), v(1), v(4), v(5)), qsort(v(4), v(6)), qsort(v(5), v(7)), app(v(6), cons(v(1), v(7)), v(3))]),
    c(split(nil, v(1), nil, nil), []),
    c(split(cons(v(1), v(2)), v(3), cons(v(1), v(4)), v(5)), [split(v(2), v(3), v(4), v(5))]),
    c(split(cons(v(1), v(2)), v(3), v(4), cons(v(1), v(5))), [split(v(2), v(3), v(4), v(5))]),
    c(app(nil, v(1), v(1)), []),
    c(app(cons(v(1), v(2)), v(3), cons(v(1), v(4))), [app(v(2), v(3), v(4))]),
    c(rev(nil, nil), []),
    c(rev(cons(v(1), v(2)), v(3)), [rev(v(2), v(4)), app(v(4), cons(v(1), nil), v(3))]),
    c(size(nil, zero), []),
    c(size(cons(v(1), v(2)), s(v(3))), [size(v(2), v(3))])
]).

variables(v(N), Set0, Set) :- !, insert(Set0, N, Set).
variables(T, Set0, Set) :- T =.. [_|Args], all_variables(Args, Set0, Set).

all_variables([], Set, Set).
all_variables([T|Ts], Set0, Set) :- variables(T, Set0, Set1), all_variables(Ts, Set1, Set).

insert([], X, [X]).
insert([Y|Ys], X, Set) :- compare(Order, X, Y), insert(Order, X, Y, Ys, Set).
insert(<, X, Y, Ys, [X,Y|Ys]).
insert(=, _, Y, Ys, [Y|Ys]).
insert(>, X, Y, Ys, [Y|Set]) :- insert(Ys, X, Set).

within([], _).
within([X|Xs], [Y|Ys]) :- ( X == Y -> within(Xs, Ys) ; X @> Y, within([X|Xs], Ys) ).

modes([], _, []).
modes([T|Ts], Ground, [Mode|Modes]) :- variables(T, [], Vs), ( within(Vs, Ground) -> Mode = g ; Mode = any ), modes(Ts, Ground, Modes).

assume([], [], Ground, Ground).
assume([Mode|Modes], [T|Ts], Ground0, Ground) :-
    ( Mode == g -> variables(T, Ground0, Ground1) ; Ground1 = Ground0 ), assume(Modes, Ts, Ground1, Ground).

% The table holds Name-Call-Exit. A call that has no exit yet is a finding too.
finding(Clauses, Table, Found) :-
    member(Name-Call-_, Table), member(c(Head, Body), Clauses), Head =.. [Name|Args],
    assume(Call, Args, [], Ground), body(Body, Ground, Table, Name-Call, Args, Found).

body([], Ground, _, Entry, Args, Entry-Exit) :- modes(Args, Ground, Exit).
body([Goal|Goals], Ground0, Table, Entry, Args, Found) :-
    Goal =.. [Name|Ts], modes(Ts, Ground0, Call),
    (   Found = Name-Call-none
    ;   member(Name-Call-Exit, Table), Exit \== none, assume(Exit, Ts, Ground0, Ground), body(Goals, Ground, Table, Entry, Args, Found)
    ).

fixpoint(Clauses, Table0, Table) :-
    findall(Found, finding(Clauses, Table0, Found), New), append(Table0, New, All), sort(All, Table1),
    ( Table1 == Table0 -> Table = Table0 ; fixpoint(Clauses, Table1, Table) ).

top :- source(Clauses), fixpoint(Clauses, [main-[g,any]-none], Table), memberchk(main-[g,any]-[g,g], Table).

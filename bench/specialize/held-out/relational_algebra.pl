% An interpreter of relational algebra with named columns, running a known query on tables that may change.
% entry: well_paid(Floor, Rows)
% goal: well_paid(3000, Rows)
% goal: well_paid(5000, Rows)
:- dynamic(employee/4).
:- dynamic(department/3).

well_paid(Floor, Rows) :-
    query(project([name, town],
                  select(and(greater(column(salary), value(Floor)), not(equal(column(town), value(oslo)))),
                         join(table(employee), table(department)))),
          Rows).

columns(employee, [id, name, unit, salary]).
columns(department, [unit, title, town]).

employee(1, ann, 10, 5200). employee(2, bob, 10, 2900). employee(3, cy, 20, 4100). employee(4, dee, 30, 6100).
employee(5, eve, 20, 3300). employee(6, fay, 30, 2500). employee(7, gus, 40, 7000). employee(8, hal, 40, 3050).

department(10, sales, rome). department(20, design, lyon). department(30, legal, oslo). department(40, works, graz).

query(Q, Rows) :- findall(Values, (tuple(Q, Pairs), pairs_values(Pairs, Values)), Bag), sort(Bag, Rows).

tuple(table(Name), Pairs) :-
    columns(Name, Columns),
    pairs_keys_values(Pairs, Columns, Values),
    Goal =.. [Name|Values],
    call(Goal).
tuple(select(Condition, Q), Pairs) :- tuple(Q, Pairs), satisfies(Condition, Pairs).
tuple(project(Columns, Q), Pairs) :- tuple(Q, All), maplist(pick(All), Columns, Pairs).
tuple(join(A, B), Pairs) :- tuple(A, Left), tuple(B, Right), merge_columns(Right, Left, Pairs).
tuple(union(A, B), Pairs) :- ( tuple(A, Pairs) ; tuple(B, Pairs) ).
tuple(minus(A, B), Pairs) :- tuple(A, Pairs), \+ tuple(B, Pairs).

pick(Pairs, Column, Column-V) :- cell(Column, Pairs, V).

cell(Column, [Column-V|_], W) :- !, W = V.
cell(Column, [_|Pairs], V) :- cell(Column, Pairs, V).

merge_columns([], Pairs, Pairs).
merge_columns([C-V|Rest], Left, Pairs) :-
    (   cell(C, Left, W)
    ->  V = W, merge_columns(Rest, Left, Pairs)
    ;   Pairs = [C-V|More], merge_columns(Rest, Left, More)
    ).

satisfies(and(A, B), Pairs) :- satisfies(A, Pairs), satisfies(B, Pairs).
satisfies(not(A), Pairs) :- \+ satisfies(A, Pairs).
satisfies(equal(A, B), Pairs) :- operand(A, Pairs, X), operand(B, Pairs, Y), X == Y.
satisfies(greater(A, B), Pairs) :- operand(A, Pairs, X), operand(B, Pairs, Y), X > Y.

operand(value(V), _, V).
operand(column(C), Pairs, V) :- cell(C, Pairs, V).

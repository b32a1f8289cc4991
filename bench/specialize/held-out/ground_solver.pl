% An interpreter of clauses in the ground representation, with explicit substitutions, for a known object program.
% entry: ancestors(Person, Answer)
% goal: ancestors(fn(ann, []), Answer)
% goal: ancestors(fn(dora, []), Answer)
ancestors(Person, Answer) :-
    object_program(Program),
    demo([fn(ancestor, [Person, v(0, 0)])], Program, 1, [], Subst),
    instantiate(v(0, 0), Subst, Answer).

object_program([
    if(fn(ancestor, [v(1), v(2)]), [fn(parent, [v(1), v(2)])]),
    if(fn(ancestor, [v(1), v(2)]), [fn(parent, [v(1), v(3)]), fn(ancestor, [v(3), v(2)])]),
    if(fn(parent, [fn(ann, []), fn(bert, [])]), []),
    if(fn(parent, [fn(bert, []), fn(carl, [])]), []),
    if(fn(parent, [fn(bert, []), fn(dora, [])]), []),
    if(fn(parent, [fn(dora, []), fn(emil, [])]), [])]).

demo([], _, _, Subst, Subst).
demo([Goal|Goals], Program, Level, Subst0, Subst) :-
    member(if(Head0, Body0), Program),
    rename(Head0, Level, Head),
    unify(Goal, Head, Subst0, Subst1),
    rename_all(Body0, Level, Body),
    append(Body, Goals, Next),
    Deeper is Level + 1,
    demo(Next, Program, Deeper, Subst1, Subst).

rename(v(N), Level, v(N, Level)).
rename(fn(F, Args0), Level, fn(F, Args)) :- rename_all(Args0, Level, Args).

rename_all([], _, []).
rename_all([T0|Ts0], Level, [T|Ts]) :- rename(T0, Level, T), rename_all(Ts0, Level, Ts).

unify(A0, B0, Subst0, Subst) :- walk(A0, Subst0, A), walk(B0, Subst0, B), unify_walked(A, B, Subst0, Subst).

unify_walked(v(N, L), v(N, L), Subst, Subst) :- !.
unify_walked(v(N, L), T, Subst, [v(N, L)/T|Subst]) :- !.
unify_walked(T, v(N, L), Subst, [v(N, L)/T|Subst]) :- !.
unify_walked(fn(F, As), fn(F, Bs), Subst0, Subst) :- unify_all(As, Bs, Subst0, Subst).

unify_all([], [], Subst, Subst).
unify_all([A|As], [B|Bs], Subst0, Subst) :- unify(A, B, Subst0, Subst1), unify_all(As, Bs, Subst1, Subst).

walk(v(N, L), Subst, T) :- binding(Subst, v(N, L), Bound), !, walk(Bound, Subst, T).
walk(T, _, T).

binding([V/T|_], V, T) :- !.
binding([_|Subst], V, T) :- binding(Subst, V, T).

instantiate(T0, Subst, T) :-
    walk(T0, Subst, T1),
    (   T1 = fn(F, Args0)
    ->  instantiate_all(Args0, Subst, Args), T = fn(F, Args)
    ;   T = T1
    ).

instantiate_all([], _, []).
instantiate_all([A|As], Subst, [B|Bs]) :- instantiate(A, Subst, B), instantiate_all(As, Subst, Bs).

% A planner with iterative deepening over known operators, for unknown states and goals.
% entry: plan(Start, Goals, Plan)
% goal: plan([robot(hall), box(store), free, shut], [box(lab), free], Plan)
plan(Start, Goals, Plan) :-
    sort(Start, State),
    between(0, 7, Length),
    search(Length, State, Goals, [State], Plan), !.

operator(go(A, B), [robot(A), static(passage(A, B))], [robot(B)], [robot(A)]).
operator(enter, [robot(hall), absent(shut)], [robot(lab)], [robot(hall)]).
operator(open, [robot(hall), shut, free], [], [shut]).
operator(lift(R), [robot(R), box(R), free], [carrying], [box(R), free]).
operator(drop(R), [robot(R), carrying], [box(R), free], [carrying]).

passage(hall, store).
passage(store, hall).
passage(lab, hall).

search(_, State, Goals, _, []) :- all_hold(Goals, State), !.
search(Left, State, Goals, Seen, [Action|Plan]) :-
    Left > 0,
    operator(Action, Needs, Adds, Deletes),
    all_hold(Needs, State),
    remove_all(Deletes, State, Kept),
    append(Adds, Kept, Unsorted),
    sort(Unsorted, Next),
    \+ memberchk(Next, Seen),
    Less is Left - 1,
    search(Less, Next, Goals, [Next|Seen], Plan).

all_hold([], _).
all_hold([C|Cs], State) :- holds(C, State), all_hold(Cs, State).

holds(static(Goal), _) :- !, call(Goal).
holds(absent(F), State) :- !, \+ member(F, State).
holds(F, State) :- member(F, State).

remove_all([], State, State).
remove_all([F|Fs], State0, State) :- selectchk(F, State0, State1), remove_all(Fs, State1, State).

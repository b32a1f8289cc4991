% A context is what stands around a goal: a list of connectives, innermost first,
% each with a hole for the goal and the greatest degrees that its other arguments
% can have. It ends in [], or in counted inside truth_degree/2 and catch/3.
fz_within(Frames, Up, Ctx) :-
    fz_viable(Frames, Up),
    fz_push(Frames, Up, Ctx).

% A conjunction that is bottom only if an argument is, and that stands at the
% root, says no more than the root does.
fz_push([], Up, Up).
fz_push([Frame|Frames], Up, Ctx) :-
    fz_push(Frames, Up, Outer),
    (   Outer == [], fz_strict(Frame)
    ->  Ctx = []
    ;   Ctx = [Frame|Outer]
    ).

% Abandons a derivation that ends in bottom even if all that is left is top.
fz_viable(Frames, Up) :-
    fz_top(Top),
    fz_lift_all(Frames, Top, Bound),
    fz_reaches(Up, Bound).

fz_reaches(Ctx, Bound) :-
    (   fz_suffices(Bound)
    ->  true
    ;   Ctx = [Frame|Up]
    ->  fz_lift(Frame, Bound, Outer),
        fz_reaches(Up, Outer)
    ;   fz_above_bottom(Bound)
    ->  true
    ;   Ctx == counted,
        shift(fz_dead_end)
    ).

fz_lift_all([], Bound, Bound).
fz_lift_all([Frame|Frames], Inner, Bound) :-
    fz_lift(Frame, Inner, Outer),
    fz_lift_all(Frames, Outer, Bound).

fz_lift(Frame, Inner, Bound) :-
    copy_term(Frame, Filled),
    term_variables(Filled, [Inner]),
    fz_ceiling(Filled, Bound).

fz_above_bottom(D) :-
    \+ fz_bottom(D).

% Each derivation of Goal, which computes Result, has a degree: bottom if it is abandoned.
fz_outcome(Goal, Result, D) :-
    reset(Goal, fz_dead_end, Rest),
    (   Rest == 0
    ->  D = Result
    ;   fz_bottom(D)
    ).

% A call of a predicate that other Prolog systems have and fuzzpe lacks.
fz_unsupported(Predicate) :-
    throw(error(existence_error(procedure, Predicate), context(_, 'fuzzpe cannot run it'))).

% catch/3 lets that error pass: another Prolog would have run the call, not the handler.
fz_catchable(Ball) :-
    (   subsumes_term(error(_, context(_, 'fuzzpe cannot run it')), Ball)
    ->  throw(Ball)
    ;   true
    ).

% The items that findall/3 collected, and the & of their degrees.
fz_collected([], Tail, Tail, D) :-
    fz_none_found(D).
fz_collected([Item-D0|Pairs], [Item|Items], Tail, D) :-
    (   Pairs == []
    ->  Items = Tail,
        D = D0
    ;   fz_collected(Pairs, Items, Tail, D1),
        fz_and(D0, D1, D)
    ).

fz_degree(Term, D) :-
    (   fz_member(Term, D0)
    ->  D = D0
    ;   Term == top
    ->  fz_top(D)
    ;   Term == bot,
        fz_bottom(D)
    ).

% A degree that was computed or added at run time.
fz_checked_degree(Term, D) :-
    (   \+ ground(Term)
    ->  throw(error(instantiation_error, call/1))
    ;   fz_degree(Term, D0)
    ->  D = D0
    ;   throw(error(type_error(callable, Term), call/1))
    ).

fz_append([], List, List).
fz_append([X|Xs], List, [X|Rest]) :-
    fz_append(Xs, List, Rest).

fz_in(X, [Y|Ys]) :-
    (   X == Y
    ->  true
    ;   fz_in(X, Ys)
    ).

% To a fuzzy program [] is an atom, and the functor of a list is '.'.
fz_atom(X) :-
    (   X == []
    ->  true
    ;   atom(X)
    ).

fz_functor(Term, Name, Arity) :-
    (   nonvar(Term), Term = [_|_]
    ->  Name = '.',
        Arity = 2
    ;   nonvar(Term)
    ->  functor(Term, Name0, Arity0),
        Name-Arity = Name0-Arity0
    ;   Name == '.', Arity == 2
    ->  Term = [_|_]
    ;   functor(Term, Name, Arity)
    ).

fz_univ(Term, List) :-
    (   nonvar(Term), Term = [Head|Tail]
    ->  List = ['.', Head, Tail]
    ;   nonvar(Term)
    ->  Term =.. Parts,
        List = Parts
    ;   subsumes_term(['.', _, _], List)
    ->  List = [_, Head, Tail],
        Term = [Head|Tail]
    ;   Term =.. List
    ).

fz_arg(N, Term, Arg) :-
    (   var(N)
    ->  throw(error(instantiation_error, arg/3))
    ;   arg(N, Term, Arg)
    ).

fz_atom_length(Atom, Length) :-
    (   Atom == []
    ->  Length = 2
    ;   atom_length(Atom, Count),
        Length = Count
    ).

fz_string(String, Term) :- string_chars(String, Chars), Term = Chars.

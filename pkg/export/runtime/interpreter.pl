% Runs a goal or a degree that is not known until now.
fz_solve(Term, Ctx, D) :-
    fz_read(Term, Formula),
    (   Formula = late(_)
    ->  throw(error(instantiation_error, call/1))
    ;   system:prolog_current_choice(Cut),
        fz_run(Formula, [], Cut, Ctx, D)
    ).

fz_read(Term, Formula) :-
    (   var(Term)
    ->  Formula = late(Term)
    ;   fz_defines(Term)
    ->  Formula = goal(Term)
    ;   fz_degree(Term, D)
    ->  Formula = degree(D)
    ;   fz_degree_shape(Term), \+ ground(Term)
    ->  Formula = late(Term)
    ;   ( number(Term) ; fz_degree_shape(Term) )
    ->  throw(error(type_error(callable, Term), call/1))
    ;   fz_sugar(Term, Meaning)
    ->  fz_read(Meaning, Formula)
    ;   Term =.. [Name, First|Others], fz_is_connective(Name)
    ->  fz_read_connective(Term, Name, [First|Others], Formula)
    ;   Formula = goal(Term)
    ).

fz_is_connective(Name) :-
    atom(Name),
    atom_chars(Name, [Sigil|Label]),
    (   Label = [Letter|_]
    ->  fz_in(Sigil, [&, '|', @]),
        system:char_type(Letter, csym)
    ;   fz_in(Sigil, [&, '|', ','])
    ).

fz_read_connective(Term, Name, Args, Formula) :-
    length(Args, Arity),
    (   acyclic_term(Term), fz_connective(Name, Arity, Op)
    ->  fz_read_all(Args, Formulas),
        fz_apply(Op, Formulas, Formula)
    ;   throw(error(type_error(callable, Term), call/1))
    ).

fz_read_all([], []).
fz_read_all([Term|Terms], [Formula|Formulas]) :-
    fz_read(Term, Formula),
    fz_read_all(Terms, Formulas).

% A connective whose value is known becomes that value.
fz_apply(fold(Name), [First|Others], Formula) :-
    !,
    (   Others == []
    ->  Formula = First
    ;   fz_apply(fold(Name), Others, Rest),
        fz_apply(fixed(Name), [First, Rest], Formula)
    ).
fz_apply(Op, Formulas, Formula) :-
    (   fz_cuts_short(Op), fz_bottom(D), fz_in(degree(D), Formulas)
    ->  Formula = degree(D)
    ;   fz_values(Formulas, Values), fz_frame(Op, Values, Goal), catch(call(Goal, D), _, fail)
    ->  Formula = degree(D)
    ;   Formula = apply(Op, Formulas)
    ).

fz_values([], []).
fz_values([degree(D)|Formulas], [D|Ds]) :-
    fz_values(Formulas, Ds).

fz_frame(fixed(Name), Args, Frame) :-
    Frame =.. [Name|Args].
fz_frame(list(Name), Args, Frame) :-
    Frame =.. [Name, Args].

fz_bounds([], []).
fz_bounds([Formula|Formulas], [Bound|Bounds]) :-
    (   Formula = degree(Bound)
    ->  true
    ;   Formula = apply(Op, Args)
    ->  fz_bounds(Args, Inner),
        fz_frame(Op, Inner, Frame),
        fz_ceiling(Frame, Bound)
    ;   fz_top(Bound)
    ),
    fz_bounds(Formulas, Bounds).

fz_run(degree(D), _, _, _, D).
fz_run(late(Term), Frames, _, Up, D) :-
    fz_within(Frames, Up, Ctx),
    fz_solve(Term, Ctx, D).
fz_run(goal(Goal), Frames, Cut, Up, D) :-
    fz_within(Frames, Up, Ctx),
    fz_goal(Goal, Cut, Ctx, D).
fz_run(apply(Op, Formulas), Frames, Cut, Up, D) :-
    fz_arguments(Formulas, [], Op, Frames, Cut, Up, D).

fz_arguments([], Values, Op, _, _, _, D) :-
    fz_frame(Op, Values, Goal),
    call(Goal, D).
fz_arguments([Formula|Pending], Done, Op, Frames, Cut, Up, D) :-
    fz_bounds(Pending, Bounds),
    fz_append(Done, [_|Bounds], Args),
    fz_frame(Op, Args, Frame),
    fz_run(Formula, [Frame|Frames], Cut, Up, Value),
    (   fz_cuts_short(Op), fz_bottom(Value)
    ->  D = Value
    ;   fz_append(Done, [Value], Values),
        fz_arguments(Pending, Values, Op, Frames, Cut, Up, D)
    ).

% The constructs whose branches share a cut with the goal around them.
fz_goal(Goal, Cut, Ctx, D) :-
    (   Goal == !
    ->  system:prolog_cut_to(Cut),
        fz_top(D)
    ;   subsumes_term((_ -> _ ; _), Goal)
    ->  Goal = (If -> Then ; Else),
        fz_condition(If, Then, fz_branch(Else, Cut, Ctx, D), Cut, Ctx, D)
    ;   Goal = (If -> Then)
    ->  fz_condition(If, Then, fz_failure(D), Cut, Ctx, D)
    ;   Goal = (Left ; Right)
    ->  ( fz_branch(Left, Cut, Ctx, D) ; fz_branch(Right, Cut, Ctx, D) )
    ;   Goal =.. [call, Closure|Extra]
    ->  fz_extend(Closure, Extra, Extended),
        fz_solve(Extended, Ctx, D)
    ;   fz_step(Goal, Ctx, D)
    ).

fz_condition(If, Then, Otherwise, Cut, Ctx, D) :-
    (   fz_solve(If, [], R), fz_above_bottom(R)
    ->  fz_read(Then, Formula),
        fz_connective(&, 2, Op),
        fz_apply(Op, [degree(R), Formula], Weakened),
        fz_run(Weakened, [], Cut, Ctx, D)
    ;   call(Otherwise)
    ).

fz_branch(Term, Cut, Ctx, D) :-
    fz_read(Term, Formula),
    fz_run(Formula, [], Cut, Ctx, D).

fz_extend(Closure, Extra, Goal) :-
    (   ( Extra == [] ; var(Closure) )
    ->  Goal = Closure
    ;   callable(Closure)
    ->  Closure =.. Parts,
        fz_append(Parts, Extra, Extended),
        Goal =.. Extended
    ;   throw(error(type_error(callable, Closure), call/1))
    ).

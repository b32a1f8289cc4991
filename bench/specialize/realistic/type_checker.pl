% A checker that interprets typing rules held as data, for unknown terms.
% entry: type_of(Term, Type)
% goal: type_of(lam(f, lam(g, lam(x, app(var(f), app(var(g), var(x)))))), Type)
% goal: type_of(let(inc, lam(n, plus(var(n), int(1))), if(less(app(var(inc), int(2)), int(9)), pair(int(1), bool(true)), pair(app(var(inc), int(0)), bool(false)))), Type)
% goal: type_of(plus(int(1), bool(true)), Type)
:- op(700, xfx, ::).
:- op(750, xfx, entails).
:- op(600, xfy, ~>).

type_of(Term, Type) :- derive([] entails Term :: T, 0, Depth), !, Type = T, Depth < 100.
type_of(Term, ill_typed) :- write('no type for '), print(Term), nl.

typing(int, _ entails int(N) :: int, [side(integer(N))]).
typing(bool, _ entails bool(B) :: bool, [side(memberchk(B, [true, false]))]).
typing(var, G entails var(X) :: T, [side(assumed(X, G, T))]).
typing(lam, G entails lam(X, E) :: A ~> B, [[X :: A|G] entails E :: B]).
typing(app, G entails app(F, E) :: B, [G entails F :: A ~> B, G entails E :: A]).
typing(let, G entails let(X, E, Body) :: B, [G entails E :: A, [X :: A|G] entails Body :: B]).
typing(if, G entails if(C, T, E) :: A, [G entails C :: bool, G entails T :: A, G entails E :: A]).
typing(plus, G entails plus(A, B) :: int, [G entails A :: int, G entails B :: int]).
typing(less, G entails less(A, B) :: bool, [G entails A :: int, G entails B :: int]).
typing(pair, G entails pair(A, B) :: S * T, [G entails A :: S, G entails B :: T]).
typing(fst, G entails fst(P) :: S, [G entails P :: S * _]).

tracing(off).

derive(side(Goal), D, D) :- !, call(Goal).
derive(Judgement, D0, D) :-
    typing(Name, Judgement, Premises),
    note(Name, D0),
    D1 is D0 + 1,
    derive_all(Premises, D1, D1, D).

derive_all([], _, D, D).
derive_all([P|Ps], Level, Deepest0, Deepest) :-
    derive(P, Level, D),
    Deepest1 is max(Deepest0, D),
    derive_all(Ps, Level, Deepest1, Deepest).

note(Name, Depth) :- tracing(on), !, tab(Depth), write(Name), nl.
note(_, _).

assumed(X, [Y :: S|G], T) :- ( X == Y -> T = S ; assumed(X, G, T) ).

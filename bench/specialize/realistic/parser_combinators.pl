% A parsing expression grammar held as data, with semantic actions, which evaluates arithmetic from characters.
% entry: calculate(Chars, Value)
% goal: calculate(['1', '2', +, '3', *, '(', '4', '0', -, '5', ')', ' ', -, ' ', '7', *, '2'], Value)
calculate(Chars, Value) :- phrase(parse(rule(sum), Value), Chars).

grammar(sum, chain(rule(product), choice([token(+, add), token(-, subtract)]))).
grammar(product, chain(rule(factor), token(*, multiply))).
grammar(factor, choice([rule(number), action(second, sequence([token('(', open), rule(sum), token(')', close)]))])).
grammar(number, action(first, sequence([action(decimal, some(satisfy(digit))), rule(blanks)]))).
grammar(blanks, many(char(' '))).

parse(char(C), C) --> [C].
parse(satisfy(Test), V) --> [C], { call(Test, C, V) }.
parse(token(C, V), V) --> parse(char(C), _), parse(rule(blanks), _).
parse(rule(Name), V) --> { grammar(Name, P) }, parse(P, V).
parse(sequence(Ps), Vs) --> sequence_of(Ps, Vs).
parse(choice([P|Ps]), V) --> ( parse(P, W) -> { V = W } ; parse(choice(Ps), V) ).
parse(many(P), Vs) --> repeated(parse(P), Vs).
parse(some(P), [V|Vs]) --> parse(P, V), parse(many(P), Vs).
parse(not(P), none) --> \+ parse(P, _).
parse(action(F, P), V) --> parse(P, W), { call(F, W, V) }.
parse(chain(P, Op), V) --> parse(P, First), chain_rest(P, Op, First, V).

sequence_of([], []) --> [].
sequence_of([P|Ps], [V|Vs]) --> parse(P, V), sequence_of(Ps, Vs).

repeated(G, [V|Vs]) --> call(G, V), !, repeated(G, Vs).
repeated(_, []) --> [].

chain_rest(P, Op, Left, V) --> parse(Op, F), parse(P, Right), !, { call(F, Left, Right, Next) }, chain_rest(P, Op, Next, V).
chain_rest(_, _, V, V) --> [].

digit(C, D) :- char_code(C, Code), Code >= 0'0, Code =< 0'9, D is Code - 0'0.
decimal(Digits, N) :- foldl(shift_in, Digits, 0, N).
shift_in(D, N0, N) :- N is N0 * 10 + D.
first([V|_], V).
second([_, V|_], V).
add(A, B, C) :- C is A + B.
subtract(A, B, C) :- C is A - B.
multiply(A, B, C) :- C is A * B.

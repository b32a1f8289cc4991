% A matcher of regular expressions, for (a|b)*aab.
% entry: gen(seq(star(alt(ch(a), ch(b))), seq(ch(a), seq(ch(a), ch(b)))), Text, [])
% goal: gen(seq(star(alt(ch(a), ch(b))), seq(ch(a), seq(ch(a), ch(b)))), [a,a,a,a,b,b,a,b,a,a,a,b], [])
gen(empty, T, T).
gen(ch(C), [C|T], T).
gen(alt(A, _), H, T) :- gen(A, H, T).
gen(alt(_, B), H, T) :- gen(B, H, T).
gen(seq(A, B), H, T) :- gen(A, H, M), gen(B, M, T).
gen(star(_), T, T).
gen(star(A), H, T) :- gen(A, H, M), gen(star(A), M, T).

% A checker of temporal formulas over a Petri net, for a known formula.
% entry: holds(net(Idle, s(0), 0, 0), until(not(p(clash)), and(p(busy), next(p(done)))), Fuel)
% goal: holds(net(s(s(0)), s(0), 0, 0), until(not(p(clash)), and(p(busy), next(p(done)))), s(s(s(s(s(s(0)))))))
holds(_, true, _).
holds(S, p(P), _) :- label(S, P).
holds(S, and(F, G), N) :- holds(S, F, N), holds(S, G, N).
holds(S, or(F, _), N) :- holds(S, F, N).
holds(S, or(_, G), N) :- holds(S, G, N).
holds(S, not(F), N) :- \+ holds(S, F, N).
holds(S, next(F), N) :- fire(_, S, T), holds(T, F, N).
holds(S, until(_, G), N) :- holds(S, G, N).
holds(S, until(F, G), s(N)) :- holds(S, F, N), fire(_, S, T), holds(T, until(F, G), N).
holds(S, eventually(F), N) :- holds(S, until(true, F), N).

fire(enter, net(s(I), s(L), B, D), net(I, L, s(B), D)).
fire(leave, net(I, L, s(B), D), net(I, s(L), B, s(D))).
fire(again, net(I, L, B, s(D)), net(s(I), L, B, D)).

label(net(_, _, s(_), _), busy).
label(net(_, _, s(s(_)), _), clash).
label(net(_, _, _, s(_)), done).

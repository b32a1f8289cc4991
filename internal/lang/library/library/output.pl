write(_) :- silent_.

writeln(_) :- silent_.

writeq(_) :- silent_.

print(_) :- silent_.

nl :- silent_.

tab(_) :- silent_.

format(_) :- silent_.
format(_, _) :- silent_.

silent_.

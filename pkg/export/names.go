package export

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// reserved lists what a file for SWI-Prolog cannot define, or should not: the
// ISO built-ins, what its compiler or reader treats specially, and its hooks.
const reserved = `
=/2 \=/2 ==/2 \==/2 @</2 @>/2 @=</2 @>=/2 =../2 =:=/2 =\=/2 </2 >/2 =</2 >=/2 is/2 ,/2 ;/2 ->/2 \+/1
*->/2 :/2 :-/1 :-/2 ?-/1 -->/2 =>/2 ?=>/2 ==>/2 |/2 $/1 @/2 ./2 [|]/2 {}/1 =@=/2
abolish/1 acyclic_term/1 arg/3 asserta/1 assertz/1 at_end_of_stream/1 atom/1 atom_chars/2 atom_codes/2
atom_concat/3 atom_length/2 atomic/1 bagof/3 callable/1 catch/3 char_code/2 char_conversion/2 clause/2
close/1 close/2 compare/3 compound/1 copy_term/2 current_char_conversion/2 current_input/1 current_op/3
current_output/1 current_predicate/1 current_prolog_flag/2 discontiguous/1 dynamic/1 findall/3 float/1
flush_output/1 functor/3 get_byte/1 get_byte/2 get_char/1 get_char/2 get_code/1 get_code/2 ground/1 halt/1
initialization/1 integer/1 keysort/2 length/2 message_queue_create/2 message_queue_destroy/1
message_queue_property/2 multifile/1 mutex_create/2 mutex_destroy/1 mutex_lock/1 mutex_property/2
mutex_trylock/1 mutex_unlock/1 nl/1 nonvar/1 number/1 number_chars/2 number_codes/2 numbervars/3 once/1 op/3
open/3 open/4 peek_byte/1 peek_byte/2 peek_char/1 peek_char/2 peek_code/1 peek_code/2 phrase/2 phrase/3
predicate_property/2 put_byte/1 put_byte/2 put_char/1 put_char/2 put_code/1 put_code/2 read/1 read/2
read_term/2 read_term/3 retract/1 retractall/1 set_input/1 set_output/1 set_prolog_flag/2
set_stream_position/2 setof/3 sort/2 stream_property/2 sub_atom/5 subsumes_term/2 term_variables/2
thread_create/3 thread_detach/1 thread_get_message/1 thread_get_message/2 thread_get_message/3
thread_peek_message/1 thread_peek_message/2 thread_property/2 thread_self/1 thread_send_message/2
thread_signal/2 throw/1 unify_with_occurs_check/2 var/1 with_mutex/2 write/1 write/2 write_canonical/1
write_canonical/2 write_term/2 write_term/3 writeq/1 writeq/2
rational/1 string/1 reset/3 shift/1 shift_for_copy/1 call_continuation/1 forall/2 style_check/1 encoding/1
exception/3 expand_answer/2 expand_query/4 file_search_path/2 goal_expansion/2 goal_expansion/4
library_directory/1 message_hook/3 message_property/2 portray/1 prolog_file_type/2 prolog_list_goal/1
prolog_load_file/2 resource/2 resource/3 term_expansion/2 term_expansion/4 thread_message_hook/3
fuzzy_fact/2
`

// supportPrefix starts the name of each predicate of the support code.
const supportPrefix = "fz_"

// names gives out the predicate names of the file.
type names struct {
	taken map[string]bool
	// public has each predicate's own name, inner that of its version with a
	// context, and heads that of the test whether any of its heads matches.
	public, inner, heads map[ast.Symbol]string
	renamed              []Renaming
}

// newNames lets each of the program's own predicates keep its name if Prolog
// allows. One of the library does not, or append/2 would replace Prolog's append/3.
func newNames(p *program.Program, symbols []ast.Symbol) *names {
	n := &names{taken: map[string]bool{}, public: map[ast.Symbol]string{}, inner: map[ast.Symbol]string{}, heads: map[ast.Symbol]string{}}
	for _, indicator := range strings.Fields(reserved) {
		n.taken[indicator] = true
	}
	clashing := slices.DeleteFunc(slices.Clone(symbols), func(s ast.Symbol) bool {
		if p.Predicate(s).InLibrary() || !n.take(s.Name, s.Arity+1) {
			return false
		}
		n.public[s] = s.Name
		return true
	})
	for _, s := range clashing {
		if p.Predicate(s).InLibrary() {
			n.public[s] = n.fresh("library_"+strings.TrimPrefix(s.Name, builtin.Private), s.Arity+1)
			continue
		}
		n.public[s] = n.fresh("fuzzy_"+s.Name, s.Arity+1)
		n.renamed = append(n.renamed, Renaming{s, ast.Symbol{Name: n.public[s], Arity: s.Arity + 1}})
	}
	for _, s := range symbols {
		n.inner[s] = n.fresh(n.public[s]+"_in", s.Arity+2)
		n.heads[s] = n.fresh(n.public[s]+"_head", s.Arity)
	}
	return n
}

// take claims a name, and reports whether it was free.
func (n *names) take(name string, arity int) bool {
	indicator := ast.Symbol{Name: name, Arity: arity}.String()
	if n.taken[indicator] || name == "call" || name == "[]" || strings.HasPrefix(name, supportPrefix) || degree.IsConnective(name) {
		return false
	}
	n.taken[indicator] = true
	return true
}

func (n *names) fresh(stem string, arity int) string {
	if degree.IsConnective(stem) || strings.HasPrefix(stem, supportPrefix) {
		stem = "fuzzy_" + stem
	}
	name := stem
	for i := 2; !n.take(name, arity); i++ {
		name = stem + strconv.Itoa(i)
	}
	return name
}

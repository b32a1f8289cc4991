package machine

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// variables gives slots to the variables of a rule, and knows which of them have
// been set on the way to the code being compiled.
//
// A variable's slot is never given to another, and is set once on each path. So
// an environment that a choice point returns to needs no repair.
type variables struct {
	byID []variable
	// order lists the variables that are set, so that a branch can forget its own.
	order []int
	slots uint32
	// spare are slots for parts of a head, which are dead once it has matched.
	spare []uint32
}

type variable struct {
	slot        uint32
	uses        int
	placed, set bool
	// numeric says that the variable is a number from its first occurrence on, so it has no age.
	numeric bool
}

func (v *variables) countUses(t ast.Term) {
	for sub := range ast.Subterms(t) {
		if x, ok := sub.(ast.Var); ok {
			v.byID[x.ID].uses++
		}
	}
}

func (v *variables) newSlots(n uint32) uint32 {
	v.slots += n
	return v.slots - n
}

func (v *variables) spareSlot() uint32 {
	if len(v.spare) == 0 {
		return v.newSlots(1)
	}
	return pop(&v.spare)
}

// alias says that a variable is the argument in slot.
func (v *variables) alias(id int, slot uint32) {
	x := &v.byID[id]
	x.slot, x.placed, x.set = slot, true, true
}

// set returns the slot of a variable, which the code is about to set.
func (v *variables) set(id int) uint32 {
	x := &v.byID[id]
	if !x.placed {
		x.slot = v.newSlots(1)
		x.placed = true
	}
	x.set = true
	v.order = append(v.order, id)
	return x.slot
}

// slotOf returns the slot of t, if it is a variable that is set.
func (v *variables) slotOf(t ast.Term) (uint32, bool) {
	x, isVar := t.(ast.Var)
	if !isVar {
		return 0, false
	}
	return v.byID[x.ID].slot, v.byID[x.ID].set
}

// occurrence returns the operand for the next occurrence of a variable.
func (v *variables) occurrence(id int) cell {
	switch x := v.byID[id]; {
	case x.set:
		return tagged(slotTag, int(x.slot))
	case x.uses == 1:
		return tagged(voidTag, 0)
	}
	return tagged(freshTag, int(v.set(id)))
}

// create returns the template that makes those of ids that are not set.
func (v *variables) create(ids []int) (template []cell) {
	for _, id := range ids {
		if !v.byID[id].set {
			template = append(template, tagged(freshTag, int(v.set(id))))
		}
	}
	return template
}

// createAll is create for all variables but the numeric ones.
func (v *variables) createAll() []cell {
	var ids []int
	for id, x := range v.byID {
		if !x.numeric {
			ids = append(ids, id)
		}
	}
	return v.create(ids)
}

// keepAll gives a slot even to the variables that occur once.
func (v *variables) keepAll() {
	for id := range v.byID {
		v.byID[id].uses++
	}
}

func (v *variables) idsBySlot() map[uint32]int {
	ids := map[uint32]int{}
	for id, x := range v.byID {
		if x.placed {
			ids[x.slot] = id
		}
	}
	return ids
}

func idsOf(t ast.Term) (ids []int) {
	for _, x := range ast.Vars(t) {
		ids = append(ids, x.ID)
	}
	return ids
}

// escaping returns the variables of t that also occur outside it.
func (v *variables) escaping(t ast.Term) []int {
	inside := map[int]int{}
	for sub := range ast.Subterms(t) {
		if x, ok := sub.(ast.Var); ok {
			inside[x.ID]++
		}
	}
	return slices.DeleteFunc(idsOf(t), func(id int) bool { return inside[id] == v.byID[id].uses })
}

// checkpoint returns a point for [variables.forget] and [variables.setSince].
func (v *variables) checkpoint() int { return len(v.order) }

func (v *variables) forget(checkpoint int) {
	for len(v.order) > checkpoint {
		v.byID[pop(&v.order)].set = false
	}
}

// setSince returns the template that makes anew the variables set since checkpoint.
func (v *variables) setSince(checkpoint int) (template []cell) {
	for _, id := range v.order[checkpoint:] {
		template = append(template, tagged(freshTag, int(v.byID[id].slot)))
	}
	return template
}

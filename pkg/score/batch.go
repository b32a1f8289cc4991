package score

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet/xlsx"
)

const (
	// batchTime is the work that a batch should take: long enough to pay for handing
	// it over, and short enough that a few slow rows still spread over the workers.
	batchTime = 2 * time.Millisecond
	maxBatch  = 1024
	// batchesAhead, times the workers, bounds the batches that are read and not yet taken.
	batchesAhead = 4
)

// errStopped says that the caller wants no more rows.
var errStopped = errors.New("stopped")

// A batch is consecutive rows, which one worker scores.
type batch struct {
	instances []sheet.Instance
	// outcomes has one for each instance, unless err cut the work short.
	outcomes []outcome
	err      error
	took     time.Duration
	done     chan struct{}

	// One of lines and cells holds the rows as they are written out.
	lines []byte
	cells [][]xlsx.Cell
}

// A pipeline has batches scored side by side, and takes them in order.
// Its goroutine both reads the table and takes the batches.
type pipeline struct {
	*Scorer
	work chan *batch
	// pending are the batches that are with the workers, oldest first.
	pending []*batch
	spare   []*batch
	take    func(*batch) error
	size    int
}

// run scores all rows. It calls render on the worker that scored a batch, and then
// take on this goroutine.
func (s *Scorer) run(ctx context.Context, render func(*batch), take func(*batch) error) error {
	if s.started {
		return errors.New("the table has already been scored")
	}
	s.started = true
	workers := runtime.GOMAXPROCS(0)
	p := &pipeline{Scorer: s, work: make(chan *batch, workers*batchesAhead), take: take, size: 1}
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	defer running.Wait()
	defer close(p.work)
	defer cancel()
	for range workers {
		running.Go(func() {
			for b := range p.work {
				s.score(ctx, b, render)
			}
		})
	}
	return p.feed()
}

func (p *pipeline) feed() error {
	b := p.newBatch()
	var readErr error
	for instance, err := range p.table.All() {
		if err != nil {
			readErr = err
			break
		}
		b.instances = append(b.instances, instance)
		if len(b.instances) < p.size {
			continue
		}
		p.submit(b)
		if err := p.drain(cap(p.work) - 1); err != nil {
			return err
		}
		b = p.newBatch()
	}
	p.submit(b)
	return cmp.Or(p.drain(0), readErr)
}

func (p *pipeline) newBatch() *batch {
	if len(p.spare) == 0 {
		return &batch{done: make(chan struct{}, 1)}
	}
	b := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	*b = batch{instances: b.instances[:0], outcomes: b.outcomes[:0], lines: b.lines[:0], cells: b.cells[:0], done: b.done}
	return b
}

func (p *pipeline) submit(b *batch) {
	p.pending = append(p.pending, b)
	p.work <- b
}

// drain takes the batches that are ready, and waits for more until at most so many are pending.
func (p *pipeline) drain(most int) error {
	for len(p.pending) > most || len(p.pending) > 0 && len(p.pending[0].done) > 0 {
		b := p.pending[0]
		p.pending = p.pending[1:]
		<-b.done
		p.count(b)
		if err := cmp.Or(p.take(b), b.err); err != nil {
			return err
		}
		if len(b.outcomes) > 0 {
			fitting := int64(batchTime) * int64(len(b.outcomes)) / max(1, int64(b.took))
			p.size = int(max(1, min(fitting, int64(2*p.size), maxBatch)))
		}
		p.spare = append(p.spare, b)
	}
	return nil
}

func (p *pipeline) count(b *batch) {
	p.rows += len(b.outcomes)
	for i := range b.outcomes {
		if b.outcomes[i].err != nil {
			p.failed++
		}
	}
	if p.options.Progress == nil {
		return
	}
	total, isExact := p.table.RowsAtLeast()
	if !isExact {
		total = 0
	}
	p.options.Progress(p.rows, total)
}

// score fills in the outcomes of a batch.
func (s *Scorer) score(ctx context.Context, b *batch, render func(*batch)) {
	began := time.Now()
	defer func() {
		if fault := recover(); fault != nil {
			b.err = fmt.Errorf("internal error: %v", fault)
		}
		b.took = time.Since(began)
		b.done <- struct{}{}
	}()
	for i := range b.instances {
		o := s.evaluator.score(ctx, &b.instances[i])
		if o.err != nil && ctx.Err() != nil {
			break
		}
		b.outcomes = append(b.outcomes, o)
	}
	b.err = ctx.Err()
	render(b)
}

package leader

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// jobsPerPage bounds the time that a status takes from the leader.
	jobsPerPage = 400
	// maxMessage and maxStage bound the texts that workers may have passed on.
	maxMessage = 1 << 10
	maxStage   = 80
)

// An intent is a request that has been read.
type intent struct {
	request *nats.Msg
	// command, if any, is committed first. Then respond, if any, runs, knowing
	// that this node still leads; else the command's error is the whole reply.
	command *ledger.Command
	respond func(*ledger.Ledger, ledger.Result)
}

// answer commits a batch of requests as one entry, and replies to them. Even a
// mere read waits for proof that no other leader has come meanwhile.
func (l *leader) answer(ctx context.Context, batch []*nats.Msg) (err error) {
	var (
		intents  []intent
		commands []ledger.Command
		results  []ledger.Result
	)
	l.fsm.read(func(state *ledger.Ledger) {
		for _, request := range batch {
			next, err := l.parse(ctx, state, request)
			switch {
			case err != nil:
				l.log.Debug("request refused", zap.String("subject", request.Subject), zap.Error(err))
				refuse(request, protocol.AsError(err))
			case next.command != nil:
				commands = append(commands, *next.command)
				fallthrough
			case next.respond != nil:
				next.request = request
				intents = append(intents, next)
			}
		}
	})
	if len(commands) > 0 {
		results, err = l.commit(ctx, commands)
	} else if len(intents) > 0 {
		err = Await(ctx, l.raft.VerifyLeader())
	}
	l.fsm.read(func(state *ledger.Ledger) {
		for _, it := range intents {
			var result ledger.Result
			if err != nil {
				result.Error = protocol.Errorf(protocol.Unavailable, "%s no longer leads: %v", l.config.Name, err)
			} else if it.command != nil {
				result, results = results[0], results[1:]
			}
			if result.Error != nil || it.respond == nil {
				refuse(it.request, result.Error)
			} else {
				it.respond(state, result)
			}
		}
	})
	return err
}

func (l *leader) parse(ctx context.Context, state *ledger.Ledger, request *nats.Msg) (intent, error) {
	if verb, ok := strings.CutPrefix(request.Subject, protocol.ClientPrefix); ok {
		if verb == wire.VerbSubmit {
			return l.parseSubmission(request)
		}
		return l.parseJobRequest(ctx, verb, request)
	}
	worker, verb, _ := strings.Cut(strings.TrimPrefix(request.Subject, wire.WorkerPrefix), ".")
	if err := protocol.CheckName(worker); err != nil {
		return intent{}, err
	}
	switch verb {
	case wire.VerbHeartbeat:
		return intent{}, l.heartbeat(state, worker, request)
	case wire.VerbWait:
		return l.parseJobRequest(ctx, verb, request)
	case wire.VerbReport:
		return l.parseReport(ctx, state, worker, request)
	}
	return intent{}, protocol.Errorf(protocol.Invalid, "workers have no request %.40q", verb)
}

func (l *leader) parseSubmission(request *nats.Msg) (intent, error) {
	submission := new(wire.Submission)
	if err := protocol.Decode(request.Data, submission); err != nil {
		return intent{}, err
	}
	return intent{command: &ledger.Command{Submit: submission}, respond: func(_ *ledger.Ledger, result ledger.Result) {
		if result.Offset == submission.Size {
			l.scheduler.Demand(submission.Job)
			l.log.Info("job submitted", zap.String("job", submission.Job), zap.String("label", submission.Terms.Label))
		}
		l.reply(request, result.Offset)
	}}, submission.Check()
}

func (l *leader) parseJobRequest(ctx context.Context, verb string, request *nats.Msg) (it intent, err error) {
	var r protocol.JobRequest
	if err := protocol.Decode(request.Data, &r); err != nil {
		return it, err
	}
	switch verb {
	case protocol.VerbStatus:
		it.respond = func(state *ledger.Ledger, _ ledger.Result) { l.status(state, r, request) }
		if r.Job == "" {
			return it, nil
		}
	case wire.VerbWait:
		var wait wire.Wait
		if err := protocol.Decode(request.Data, &wait); err != nil {
			return it, err
		}
		it.respond = func(*ledger.Ledger, ledger.Result) {
			l.waiters = append(l.waiters, waiter{wait, request, time.Now().Add(protocol.LongPoll)})
		}
	case protocol.VerbCancel:
		it.command = &ledger.Command{Cancel: r.Job}
	case protocol.VerbDelete:
		it.command = &ledger.Command{Delete: r.Job}
	case wire.VerbMend:
		it.command = &ledger.Command{Lost: &ledger.Loss{Job: r.Job, Object: wire.Clip(r.Object, maxStage)}}
		it.respond = func(state *ledger.Ledger, _ ledger.Result) {
			l.scheduler.Demand(r.Job)
			l.lost(ctx, state.Job(r.Job), r.Object)
			refuse(request, nil)
		}
	default:
		return it, protocol.Errorf(protocol.Invalid, "clients have no request %.40q", verb)
	}
	return it, protocol.CheckName(r.Job)
}

func (l *leader) heartbeat(state *ledger.Ledger, worker string, request *nats.Msg) error {
	var beat wire.Heartbeat
	if err := protocol.Decode(request.Data, &beat); err != nil {
		return err
	}
	beat.Name, beat.Version = worker, wire.Clip(beat.Version, maxStage)
	for i := range beat.Running {
		beat.Running[i].Stage = wire.Clip(beat.Running[i].Stage, maxStage)
	}
	for _, id := range beat.Declined {
		l.reported(state, id)
	}
	l.reply(request, l.scheduler.Heartbeat(time.Now(), state, beat))
	return nil
}

func (l *leader) parseReport(ctx context.Context, state *ledger.Ledger, worker string, request *nats.Msg) (intent, error) {
	report := new(wire.Report)
	if err := protocol.DecodeStored(request.Data, report); err != nil {
		return intent{}, err
	}
	if reason := l.scheduler.SetAside(state, worker); reason != "" {
		return intent{}, protocol.Errorf(protocol.Invalid, "worker %s is set aside: %s", worker, reason)
	}
	if report.Spilled != nil {
		go l.unspill(ctx, request, *report.Spilled)
		return intent{}, nil
	}
	if report.Death != 0 && report.Edition != "" && l.scheduler.Alive(time.Now(), report.Task, worker) {
		refuse(request, nil) // the queue was mistaken
		return intent{}, nil
	}
	if report.Worker = worker; report.Error != nil {
		report.Error.Message = wire.Clip(report.Error.Message, maxMessage)
		l.log.Info("task failed", zap.String("job", report.Job), zap.String("worker", worker), zap.Error(report.Error))
	}
	return intent{command: &ledger.Command{Report: report}, respond: func(state *ledger.Ledger, _ ledger.Result) {
		if report.Object != "" {
			l.lost(ctx, state.Job(report.Job), report.Object)
		}
		if report.Death == 0 || report.Edition != "" { // else the worker goes on with it
			l.reported(state, report.Task)
		}
		refuse(request, nil)
	}}, nil
}

// unspill makes a request anew, with the report that it refers to.
func (l *leader) unspill(ctx context.Context, request *nats.Msg, blob wire.Blob) {
	data, err := l.config.Store.Take(ctx, blob)
	if request.Data = data; err != nil {
		refuse(request, protocol.AsError(err))
	} else {
		send(ctx, l.requests, request)
	}
}

func (l *leader) status(state *ledger.Ledger, r protocol.JobRequest, request *nats.Msg) {
	status := protocol.Status{Leader: l.config.Name}
	var jobs []*ledger.Job
	switch {
	case r.Job == "":
		jobs = slices.DeleteFunc(state.Jobs(), func(job *ledger.Job) bool {
			return job.Serial <= r.After || !job.Listed()
		})
		jobs, status.More = jobs[:min(len(jobs), jobsPerPage)], len(jobs) > jobsPerPage
		if r.After == 0 {
			status.Workers = l.scheduler.Workers(state)
			if l.config.Members != nil {
				status.Members = l.config.Members()
			}
		}
	case state.Job(r.Job) == nil:
		refuse(request, ledger.NoSuchJob(r.Job))
		return
	default:
		jobs = append(jobs, state.Job(r.Job))
	}
	for _, job := range jobs {
		status.Jobs = append(status.Jobs, l.scheduler.Status(time.Now(), job))
	}
	l.reply(request, status)
}

// A waiter is a request that is held until its job ends.
type waiter struct {
	wire.Wait
	request *nats.Msg
	until   time.Time
}

func (l *leader) wakeWaiters(state *ledger.Ledger) {
	now := time.Now()
	l.waiters = slices.DeleteFunc(l.waiters, func(w waiter) bool {
		job := state.Job(w.Job)
		if job == nil {
			refuse(w.request, ledger.NoSuchJob(w.Job))
			return true
		}
		manifest, ready := job.Answer(w.Wait)
		if !ready && now.Before(w.until) {
			return false
		}
		l.reply(w.request, wire.Outcome{Status: l.scheduler.Status(now, job), Manifest: manifest})
		return true
	})
}

func (l *leader) dismissWaiters() {
	for _, w := range l.waiters {
		refuse(w.request, protocol.Errorf(protocol.Unavailable, "%s no longer leads", l.config.Name))
	}
}

package status

import (
	"encoding/json"
	"io"
	"time"

	"github.com/geores/geores"
)

type object = map[string]any

// WriteJSON describes a cluster to programs, on one line. Times are in seconds
// and sizes in bytes.
func WriteJSON(w io.Writer, s *geores.Status) error {
	return json.NewEncoder(w).Encode(object{
		"leader":       s.Leader,
		"coordinators": objects(s.Coordinators, coordinatorObject),
		"workers":      objects(s.Workers, workerObject),
		"jobs":         objects(s.Jobs, jobObject),
	})
}

// objects returns an empty list, not null, for no items.
func objects[T any](items []T, describe func(T) object) []object {
	list := make([]object, len(items))
	for i, item := range items {
		list[i] = describe(item)
	}
	return list
}

func coordinatorObject(c geores.Coordinator) object {
	return object{
		"name": c.Name, "address": c.Address, "version": c.Version,
		"up": c.Up, "voter": c.Voter, "lag": c.Lag, "storing": c.Storing,
	}
}

func workerObject(worker geores.Worker) object {
	return object{
		"name": worker.Name, "version": worker.Version, "slots": worker.Slots, "busy": worker.Busy,
		"stages": append([]string{}, worker.Stages...), "memory": worker.Memory, "max_memory": worker.MaxMemory,
		"draining": worker.Draining, "set_aside": worker.SetAside,
	}
}

func jobObject(job geores.Job) object {
	o := object{
		"id": job.ID, "name": job.Label, "priority": job.Priority, "state": job.State, "stage": job.Stage,
		"images": job.Images, "bits": job.Bits, "rate": job.Rate, "workers": job.Workers,
		"submitted": job.Submitted.UTC().Format(time.RFC3339), "elapsed": job.Elapsed.Seconds(), "work": job.Work.Seconds(),
	}
	if job.Parent != "" {
		o["parent"] = job.Parent
	}
	if job.Left > 0 {
		o["left"] = job.Left.Seconds()
	}
	if job.Err != nil {
		o["error"] = job.Err.Error()
	}
	return o
}

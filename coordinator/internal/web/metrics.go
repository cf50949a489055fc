package web

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/geores/geores/protocol"
)

func metrics(w *watch, version string) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{w, version}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}

// A collector reads its gauges off the node at each scrape. Only the leader
// describes the cluster, so that a sum over coordinators counts nothing twice.
type collector struct {
	watch   *watch
	version string
}

// Describe names no metric, as their set changes with the lead.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(out chan<- prometheus.Metric) {
	n := c.watch.node
	self := gauges{out: out}
	self.with("version", c.version).set("build_info", 1, "Always 1; the label is the program's version.")
	self.set("ready", truth(n.Ready() == nil), "Whether this coordinator does its share.")
	leads := n.Leads()
	if leads {
		status, err := c.watch.status()
		if leads = err == nil; leads {
			self.cluster(status)
		}
	}
	self.set("leader", truth(leads), "Whether this coordinator leads, and answers requests.")
}

// gauges sends gauges that share their labels.
type gauges struct {
	out    chan<- prometheus.Metric
	labels prometheus.Labels
}

func (g gauges) with(label, value string) gauges {
	return gauges{g.out, prometheus.Labels{label: value}}
}

func (g gauges) set(name string, value float64, help string) {
	description := prometheus.NewDesc("geores_"+name, help, nil, g.labels)
	metric, err := prometheus.NewConstMetric(description, prometheus.GaugeValue, value)
	if err != nil {
		metric = prometheus.NewInvalidMetric(description, err)
	}
	g.out <- metric
}

func (g gauges) cluster(s protocol.Status) {
	for state, count := range newCensus(s).Jobs {
		g.with("state", string(state)).set("jobs", float64(count), "Jobs that the cluster keeps.")
	}
	g.set("workers", float64(len(s.Workers)), "Workers that were heard from lately.")
	for _, m := range s.Members {
		member := g.with("member", m.Name)
		member.set("member_up", truth(m.Up), "Whether the coordinator was heard from lately.")
		member.set("member_voter", truth(m.Voter), "Whether the coordinator has a vote.")
		member.set("member_storing", truth(m.Storing), "Whether the coordinator's copies of images and answers are current.")
		member.set("member_lag_entries", float64(m.Lag), "Committed entries that the coordinator has yet to apply.")
	}
	for _, w := range s.Workers {
		worker := g.with("worker", w.Name)
		worker.set("worker_slots", float64(w.Slots), "Cores that the worker lends.")
		worker.set("worker_tasks", float64(w.Busy), "Tasks that the worker runs.")
		worker.set("worker_memory_bytes", float64(w.Memory), "Memory that the worker uses.")
		worker.set("worker_memory_limit_bytes", float64(w.MaxMemory), "Memory that the worker may use, or 0 if that is not known.")
		worker.set("worker_draining", truth(w.Draining), "Whether the worker is leaving.")
		worker.set("worker_set_aside", truth(w.SetAside != ""), "Whether the worker is given no tasks.")
	}
	for _, j := range s.Jobs {
		if j.State != protocol.Running {
			continue
		}
		job := g.with("id", j.ID) // Prometheus keeps the label "job" for itself
		job.set("job_images", float64(j.Images), "Images accepted for the running job.")
		job.set("job_modulus_bits", float64(j.Bits), "Size of the running job's modulus, while it gathers images.")
		job.set("job_tasks", float64(j.Tasks), "Tasks of the running job that are under way.")
		job.set("job_elapsed_seconds", j.Elapsed.Seconds(), "Time since the running job was submitted.")
		job.set("job_work_seconds", j.Work.Seconds(), "Time that the running job's finished tasks took.")
	}
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

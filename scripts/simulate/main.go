//go:build unix

// Command simulate predicts how long one job takes on any number of one-core workers.
//
// It runs the real ledger, scheduler and tasks, one after another on one core,
// under a virtual clock: each costs the processor time that it really takes, and
// each transfer what the model of the network says.
//
//	go run ./scripts/simulate -workers 1,10,200 -svg timeline.svg -options '{"roots": "none"}' FILE...
package main

import (
	"context"
	"encoding/json"
	"flag"
	"log"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/geores/geores/internal/job"
)

func main() {
	var (
		request job.Request
		model   model
	)
	workers := flag.String("workers", "1,2,10,100", "the numbers of workers to try")
	svg := flag.String("svg", "", "draw the timeline of the last run into this file")
	options := flag.String("options", "{}", "the request's options, in JSON")
	flag.StringVar(&request.Kind, "kind", "", "the kind of result")
	flag.Float64Var(&model.link, "link", 10e9/8, "bytes a second between a process and the store")
	flag.Float64Var(&model.store, "store", 10e9/8, "bytes a second that the store moves in all")
	flag.DurationVar(&model.latency, "latency", 200*time.Microsecond, "the time of a message, one way")
	flag.DurationVar(&model.lookup, "lookup", 200*time.Microsecond, "the store's own time for an object")
	flag.DurationVar(&model.commit, "commit", time.Millisecond, "the time that an entry takes to reach a majority's disks")
	flag.Parse()
	log.SetFlags(0)
	runtime.GOMAXPROCS(1)
	if err := read(&request, *options, flag.Args()); err != nil {
		log.Fatal(err)
	}
	var last *cluster
	for word := range strings.SplitSeq(*workers, ",") {
		size, err := strconv.Atoi(word)
		if err != nil || size < 1 {
			log.Fatalf("%q is no number of workers", word)
		}
		before := last
		if last = newCluster(model, size); last.run(context.Background(), request) != nil {
			log.Fatal(last.err)
		}
		if before != nil && before.digest != last.digest {
			log.Fatalf("%d workers give another answer", size)
		}
		last.summarize(os.Stdout)
	}
	if *svg != "" {
		if err := os.WriteFile(*svg, last.draw(), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

func read(request *job.Request, options string, files []string) error {
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		request.Inputs = append(request.Inputs, job.Input{Name: file, Text: text})
	}
	err := json.Unmarshal([]byte(options), &request.Options)
	for name, value := range request.Options {
		if number, ok := value.(float64); ok && number == math.Trunc(number) {
			request.Options[name] = int(number)
		}
	}
	return err
}

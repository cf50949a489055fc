// Package wire holds the messages that only this program's roles exchange:
// submissions, tasks, reports and answers, and the subjects and streams that
// carry them. Package protocol has their encoding. To both, the algebra is bytes.
package wire

package web

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/geores/geores/internal/job"
)

var screenshots = flag.String("screenshots", "", "save pictures of the pages in this folder")

// browserPatience only turns a hang into a failure.
const browserPatience = 3 * time.Minute

type browser struct {
	*rig
	tab context.Context
}

func newBrowser(t *testing.T) browser {
	names := []string{"chromium", "chromium-browser", "google-chrome"}
	i := slices.IndexFunc(names, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if i < 0 {
		t.Skipf("there is no browser to test with: none of %v is on the PATH", names)
	}
	r := newRig(t)
	ctx, cancel := context.WithTimeout(context.Background(), browserPatience)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(names[i]), chromedp.WSURLReadTimeout(browserPatience), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return browser{r, ctx}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.check(chromedp.Do(b.tab, steps...))
}

// await waits until a condition holds in the page.
func (b browser) await(format string, args ...any) {
	b.Helper()
	condition := fmt.Sprintf(format, args...)
	for {
		holds, err := chromedp.Run(b.tab, chromedp.Evaluate[bool]("Boolean("+condition+")"))
		if holds {
			return
		}
		select { // an error may only mean that the page is being replaced
		case <-b.tab.Done():
			b.Fatalf("%s never holds (%v)", condition, err)
		case <-time.After(50 * time.Millisecond):
		}
	}
}

func (b browser) shoot(name string) {
	if *screenshots != "" {
		picture, err := chromedp.Run(b.tab, chromedp.FullScreenshot(100))
		b.check(err)
		b.check(os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o666))
	}
}

func TestInABrowser(t *testing.T) {
	b := newBrowser(t)
	_, err := b.node.Client().Status(t.Context()) // waits for the election
	b.check(err)
	console := chromedp.Console(b.tab)
	b.do(chromedp.EmulateViewport(1200, 800), chromedp.Navigate(b.url))
	b.await(`(window.loadedOnce = true) && document.querySelector("#jobs .hint")`)

	// The page follows a job through its life, without being loaded again.
	id := b.submit("solve", "x^2 + y^2 = 4, y = x^3 - 3x, z = x*y", job.Options{})
	b.await(`document.querySelector("#jobs .queued") && document.querySelector("#jobs a").textContent === %q`, markup)
	gate := b.hire()
	b.await(`document.querySelector("#jobs .running") && document.querySelector("#workers .running")`)
	b.await(`window.loadedOnce && !window.ran && !document.querySelector("main img, main script")`)
	b.shoot("overview")

	b.do(chromedp.Click(chromedp.CSS("#jobs a")))
	b.await(`location.pathname === "/jobs/%s" && document.querySelector("#progress")`, id)
	close(gate)
	b.await(`document.querySelectorAll("#roots tbody tr").length === 6 && document.querySelectorAll("figure circle").length === 6`)
	b.await(`[...document.querySelectorAll("#roots td:first-of-type")].some(x => x.textContent === "-1.847759065")`) // -√(2 + √2)
	b.await(`document.querySelector("h1").textContent === %[1]q && document.title.startsWith(%[1]q) && !window.ran`, markup)
	b.shoot("job")

	b.await(`document.querySelector("[name=y]").value = "z"`)
	b.do(chromedp.Click(chromedp.CSS("button")))
	b.await(`document.querySelector("circle title")?.textContent.includes("z = ")`)

	// Up to here the policy has refused nothing, yet it does refuse inline script.
	b.await(`!console.log("end")`)
	for message, err := range console {
		if b.check(err); message.Text == "end" {
			break
		}
		t.Errorf("the console says: %s", message.Text)
	}
	b.await(`(() => { try { document.body.setAttribute("onclick", "window.ran = 1") } catch {} document.body.click(); return !window.ran })()`)

	b.do(chromedp.Navigate(b.url))
	b.check(b.Close())
	b.await(`!document.getElementById("stale").hidden`)
}

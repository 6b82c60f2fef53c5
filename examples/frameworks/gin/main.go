// Gin guards a form in a Gin router.
package main

import (
	"net/http"

	"github.com/gin-contrib/gzip"
	"github.com/gin-gonic/gin"

	"github.com/captcha/captcha/examples/frameworks/internal/demo"
	"github.com/captcha/captcha/web"
)

func newRouter(guard *web.Handler) http.Handler {
	router := gin.New() // without Gin's logger: the routes' paths hold ids
	router.Use(gzip.Gzip(gzip.DefaultCompression))
	router.Any("/captcha/*route", gin.WrapH(guard))
	router.POST("/signup", adapt(guard.Protect("signup", nil)), func(c *gin.Context) {
		c.String(http.StatusOK, "Welcome, %s", c.PostForm("name"))
	})
	router.GET("/", func(c *gin.Context) { demo.ShowForm(c.Writer, guard.Widget(c.Request, "signup", nil)) })
	return router
}

// adapt runs net/http middleware in Gin. Without the Abort, Gin would go on to
// the next handler even after a refusal.
func adapt(middleware func(http.Handler) http.Handler) gin.HandlerFunc {
	return func(c *gin.Context) {
		passed := false
		middleware(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			passed, c.Request = true, r
			c.Next()
		})).ServeHTTP(c.Writer, c.Request)
		if !passed {
			c.Abort()
		}
	}
}

func main() { demo.Main(newRouter) }

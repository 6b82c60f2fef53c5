// Echo guards a form in an Echo router.
package main

import (
	"net/http"

	"github.com/labstack/echo/v5"
	"github.com/labstack/echo/v5/middleware"

	"github.com/captcha/captcha/examples/frameworks/internal/demo"
	"github.com/captcha/captcha/web"
)

func newRouter(guard *web.Handler) http.Handler {
	router := echo.New()
	router.Use(middleware.Gzip(), middleware.CSRFWithConfig(middleware.CSRFConfig{TokenLookup: "header:X-CSRF-Token,form:_csrf"}))
	router.Any("/captcha/*", echo.WrapHandler(guard))
	router.GET("/", func(c *echo.Context) error {
		token, _ := c.Get("csrf").(string)
		widget := guard.Widget(c.Request(), "signup", &web.WidgetOptions{Headers: &http.Header{"X-CSRF-Token": {token}}})
		demo.ShowForm(c.Response(), demo.Hidden("_csrf", token), widget)
		return nil
	})
	router.POST("/signup", func(c *echo.Context) error {
		return c.String(http.StatusOK, "Welcome, "+c.FormValue("name"))
	}, echo.WrapMiddleware(guard.Protect("signup", nil)))
	return router
}

func main() { demo.Main(newRouter) }

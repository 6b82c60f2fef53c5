/*
 * pam_captcha asks a text CAPTCHA and then the password. The modules after it
 * see that password only if the CAPTCHA was solved. See docs/guides/ssh.md.
 *
 *   auth required pam_captcha.so [binary=PATH] [nodelay] [--flag=value ...]
 *
 * The Go runtime does not survive sshd's forks, so the challenge is made and
 * judged by a child process. Whatever goes wrong with it refuses the login.
 */
#define _GNU_SOURCE
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>

#include <security/pam_ext.h>
#include <security/pam_modules.h>

#include "relay.h"

#define EXPORT __attribute__((visibility("default")))

enum {
	MAX_FLAGS = 32,
	MAX_PAGES = 128,       /* 32 screens, each shown up to three times */
	MAX_PAGE_BYTES = 16384, /* 128 by 64 cells and a question */
	FAIL_DELAY_US = 2000000 /* as pam_unix asks for */
};

struct settings {
	const char *command[3 + MAX_FLAGS + 1];
	bool delay;
};

static bool starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool read_settings(pam_handle_t *pamh, int argc, const char **argv, struct settings *s)
{
	*s = (struct settings){{"/usr/local/bin/captcha", "try", "--relay=1"}, true};
	for (int i = 0, flags = 0; i < argc; i++) {
		if (starts_with(argv[i], "binary=/")) {
			s->command[0] = argv[i] + strlen("binary=");
		} else if (strcmp(argv[i], "nodelay") == 0) {
			s->delay = false;
		} else if (starts_with(argv[i], "--") && flags < MAX_FLAGS) {
			s->command[3 + flags++] = argv[i];
		} else {
			pam_syslog(pamh, LOG_ERR,
				   "argument %d is not binary=/PATH, nodelay, or one of up to %d --flag=value",
				   i + 1, MAX_FLAGS);
			return false;
		}
		if (starts_with(argv[i], "--seed"))
			pam_syslog(pamh, LOG_WARNING, "--seed makes every challenge the same: for tests only");
	}
	return true;
}

static bool ask(pam_handle_t *pamh, const struct relay *relay, const char *page)
{
	char *reply = NULL;
	bool sent = pam_prompt(pamh, PAM_PROMPT_ECHO_ON, &reply, "%s", page) == PAM_SUCCESS &&
		    reply != NULL && relay_send(relay, reply);
	if (reply != NULL) {
		explicit_bzero(reply, strlen(reply)); /* scripts type the password here */
		free(reply);
	}
	return sent;
}

/* A pass takes a page shown, the word for it and exit status 0, so that a wrong
 * binary such as /bin/true lets nobody in. */
static bool solved(pam_handle_t *pamh, const struct settings *s)
{
	struct relay relay;
	if (!relay_start(&relay, s->command)) {
		pam_syslog(pamh, LOG_ERR, "cannot start %s: %m", s->command[0]);
		return false;
	}
	char message[MAX_PAGE_BYTES];
	for (int pages = 0; pages <= MAX_PAGES && relay_receive(&relay, message, sizeof message); pages++) {
		if (pages > 0 && strcmp(message, "=passed") == 0)
			return relay_wait(&relay);
		if (strcmp(message, "=failed") == 0) {
			pam_syslog(pamh, LOG_NOTICE, "wrong or late answer");
			relay_kill(&relay);
			return false;
		}
		if (message[0] != '?')
			break;
		if (!ask(pamh, &relay, message + 1)) {
			pam_syslog(pamh, LOG_NOTICE, "no answer: the client left, or cannot show a challenge");
			relay_kill(&relay);
			return false;
		}
	}
	pam_syslog(pamh, LOG_ERR, "no verdict from \"%s try\"; run it by hand with the same flags", s->command[0]);
	relay_kill(&relay);
	return false;
}

/* The modules that follow get junk as long as the password. They take their
 * usual time over it, and nothing that they do can depend on the real one. */
static bool withhold_password(pam_handle_t *pamh, const char *password)
{
	size_t length = password != NULL && password[0] != '\0' ? strlen(password) : 1;
	char *junk = calloc(length + 1, 1);
	if (junk == NULL)
		return false;
	memset(junk, '\177', length);
	int status = pam_set_item(pamh, PAM_AUTHTOK, junk);
	free(junk);
	return status == PAM_SUCCESS;
}

EXPORT int pam_sm_authenticate(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
	(void)flags;
	struct settings settings;
	bool passed = read_settings(pamh, argc, argv, &settings) && solved(pamh, &settings);

	/* Asked either way, so that the client cannot tell how the CAPTCHA went. */
	const char *password = NULL;
	if (pam_get_authtok(pamh, PAM_AUTHTOK, &password, NULL) != PAM_SUCCESS)
		password = NULL;
	if (passed && password != NULL)
		return PAM_SUCCESS;

	if (settings.delay)
		pam_fail_delay(pamh, FAIL_DELAY_US);
	return withhold_password(pamh, password) ? PAM_AUTH_ERR : PAM_ABORT;
}

/* sshd calls this for public-key logins too. */
EXPORT int pam_sm_setcred(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
	(void)pamh, (void)flags, (void)argc, (void)argv;
	return PAM_SUCCESS;
}

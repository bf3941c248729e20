from django.urls import include, path
from django.views.generic import RedirectView

from issuers.admin import accounts, sign_in, two_factor
from issuers.admin.health import health_check
from issuers.admin.kit import site
from issuers.base.discovery import import_all
from warrants.admin.feeds import deadline_feed

import_all("issuers.admin")
import_all("warrants.admin")

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index"), name="root"),
    path("calendar/<slug:secret>.ics", deadline_feed, name="deadline_feed"),
    path("health/", health_check, name="health"),
    path("health/web/", health_check, {"with_workers": False}, name="health_web"),
    path("setup/", accounts.Setup.as_view(), name="setup"),
    path("welcome/<uidb64>/<token>/", accounts.ChoosePassword.as_view(), name="choose_password"),
    path("account/forgot-password/", accounts.ForgotPassword.as_view(), name="forgot_password"),
    path("account/reset/<uidb64>/<token>/", accounts.ResetPassword.as_view(), name="reset_password"),
    # allauth finds the pages below by these names. Its other routes, such as sign-up, are left out.
    path("admin/login/", site.login, name="account_login"),
    path("account/code/", sign_in.EnterCode.as_view(), name="mfa_authenticate"),
    *(
        path(f"account/{route}", site.admin_view(view.as_view()), name=name)
        for route, view, name in [
            ("confirm/", two_factor.ConfirmPassword, "account_reauthenticate"),
            ("two-factor/", two_factor.Overview, "mfa_index"),
            ("two-factor/on/", two_factor.TurnOn, "mfa_activate_totp"),
            ("two-factor/off/", two_factor.TurnOff, "mfa_deactivate_totp"),
            ("two-factor/codes/", two_factor.RecoveryCodes, "mfa_view_recovery_codes"),
            ("two-factor/new-codes/", two_factor.NewRecoveryCodes, "mfa_generate_recovery_codes"),
        ]
    ),
    path("admin/", site.urls),
    path("api/", include("config.api_urls")),
]

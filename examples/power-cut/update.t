Run with: sandbox test --default-env mended.env update.t

=== an update survives a restart
=> run update
{...}
OK
@ restart
=> run verify
{...}
slot 100000 is good

=== updates take turns between the slots
=> run update; run update
{...}
=> printenv active spare
active=180000
spare=100000

/** A stateful, record-routing proxy with dialog tracking and one barring rule. */
export function startKamailio(namespace, { port, nextHop, followsRoutes = true }) {
  const modules = ['kex', 'tm', 'sl', 'rr', 'pv', 'maxfwd', 'siputils', 'textops', 'sanity', 'dialog'];
  namespace.write({
    'kamailio.cfg': `#!KAMAILIO
debug=1
children=1
disable_tcp=yes
auto_aliases=no
dns=no
rev_dns=no
listen=udp:127.0.0.1:${port}
${modules.map((name) => `loadmodule "${name}.so"`).join('\n')}
request_route {
  if (!mf_process_maxfwd_header("10")) { sl_send_reply("483","Too Many Hops"); exit; }
  if (!sanity_check("17895","7")) exit;
  if (has_totag()) { ${followsRoutes ? 'if (!loose_route())' : 'loose_route();'} $du="${nextHop}"; t_relay(); exit; }
  if ($rU =~ "^1900") { sl_send_reply("603","Decline"); exit; }
  if (is_method("INVITE")) { record_route(); dlg_manage(); }
  $du="${nextHop}";
  t_relay();
}
`,
  });
  return namespace.start('kamailio', '-f', 'kamailio.cfg', '-DD', '-E', '-m', '1024', '-Y', namespace.folder);
}

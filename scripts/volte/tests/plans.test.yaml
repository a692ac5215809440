defaults:
  peers:
    bob: { on: { INVITE: 486, SUBSCRIBE: 486 } }

tests:
  - name: the Route "$route" and P-Served-User $served select $plan
    cases:
      - { route: "", plan: mmtel-term, user: "+447700900002" }
      - { route: orig, plan: mmtel-orig, user: "+447700900001" }
      - { route: orig;oc-mode=mmtel, plan: mmtel-orig, user: "+447700900001" }
      - { route: "", served: "<tel:+447700900005>;sescase=orig;regstate=reg", plan: mmtel-orig, user: "+447700900005" }
      - { route: orig, served: "<tel:07700-900005>;sescase=term", plan: mmtel-term, user: "+447700900005" }
    steps:
      - alice sends INVITE: { to: +447700900002, route: $route, headers: { P-Served-User: $served } }
      - alice receives 486
      - expect: { plan: $plan, fields: { Subscriber: { contains: $user } } }

  - name: the legs are named for the served user's side
    peers: { bob: { on: { INVITE: 200 } } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - expect: { fields: { CurrentLocalLegName: calledParty, CurrentRemoteLegName: callingParty } }
      - alice hangs up

  - name: $what is not built, and gets 501
    cases:
      - { what: a conference, to: "sip:mmtel@conf-factory.ims.example.com", route: "", plan: mmtel-conf }
      - { what: a service code, to: "tel:*21*07700900003%23", route: orig, plan: mmtel-orig }
      - { what: a code that begins with a hash, to: "tel:%2321%23", route: orig, plan: mmtel-orig }
      - { what: session transfer, to: +447700900777, route: orig, plan: mmtel-orig }
      - { what: originating continuity, to: +447700900002, route: orig;oc-mode=scc, plan: scc-orig }
      - { what: terminating continuity, to: +447700900002, route: oc-mode=scc, plan: scc-term }
      - { what: domain selection, to: +447700900002, route: oc-mode=scc-tads, plan: scc-term-tads }
      - { what: anchoring, to: +447700900002, route: oc-mode=scc-anchor, plan: scc-term-anchor }
    settings: { DetermineVoltePlanId: { mmtelTransferNumber: "tel:+447700900777" } }
    steps:
      - alice sends INVITE: { to: $to, route: $route }
      - alice receives 501
      - bob receives nothing
      - expect: { plan: $plan }

  - name: an emergency call is connected whatever mode it comes in
    peers: { network: { on: { INVITE: 486 } } }
    steps:
      - alice sends INVITE: { to: "tel:112", route: orig;oc-mode=scc }
      - network receives INVITE

  - name: a subscription is relayed without a look-up
    steps:
      - alice sends SUBSCRIBE: { to: +447700900002, route: orig, headers: { Event: presence } }
      - bob receives SUBSCRIBE
      - hss receives nothing

  - name: a phone that registers is logged in for its next call
    peers: { carol: { number: +447700900003, on: { INVITE: 486 } } }
    steps:
      - alice sends INVITE: { to: +447700900003 }
      - expect: { fields: { IsLoggedIn: false } }
      - carol sends register
      - alice sends INVITE: { to: +447700900003 }
      - expect: { session: 3, fields: { IsLoggedIn: true } }

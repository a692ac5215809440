<?xml version="1.0"?>
<scenario name="Send a MESSAGE">
  <send retrans="500"><![CDATA[
MESSAGE sip:+[service]@ims.example SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:+447700900001@ims.example>;tag=[call_number]
To: <sip:+[service]@ims.example>
Call-ID: [call_id]
CSeq: 1 MESSAGE
P-Asserted-Identity: <tel:+447700900001>
Content-Type: text/plain
Content-Length: [len]

hello there
]]></send>
  <recv response="200"/>
</scenario>

# A list matches by longest prefix unless it says otherwise here.
lists:
  "::::":
    emergency: { match: exact }
    suspended: { match: exact }
